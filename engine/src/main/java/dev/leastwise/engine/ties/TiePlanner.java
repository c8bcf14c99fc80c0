package dev.leastwise.engine.ties;

import dev.leastwise.engine.Answers;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.grouping.ExactSums;
import dev.leastwise.engine.rows.FilterClause;
import dev.leastwise.engine.rows.IntTable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The planner, as a tie calls it back for the queries that it splits into. */
public interface TiePlanner {
    /** Returns the answers of a full query, with rows that refer to the slots of the whole query. */
    Answers answers(List<IntTable> tables, List<FilterClause> clauses, List<SortKey> order, Budget budget);

    /** Returns the number of answers that each row of one table is in, or null if only a scan can tell. */
    @Nullable
    ExactSums participation(List<IntTable> tables, List<FilterClause> clauses, int table, Budget budget);
}
