package dev.leastwise.engine.planner;

import dev.leastwise.engine.Answers;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.grouping.ExactSums;
import dev.leastwise.engine.recipe.StoredRelation;
import dev.leastwise.engine.rows.FilterClause;
import dev.leastwise.engine.rows.IntTable;
import dev.leastwise.engine.rows.Slots;
import dev.leastwise.engine.ties.TiePlanner;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Plans the parts of a large tie. Their tables are acyclic, and their rows refer to the slots of the whole query. */
record Replanner(Slots slots, int smallTie) implements TiePlanner {
    @Override
    public Answers answers(List<IntTable> tables, List<FilterClause> clauses, List<SortKey> order, Budget budget) {
        Problem problem = new Problem(workspace -> slots, StoredRelation.of(tables, Set.of(), budget), clauses, order);
        return new JoinPlanner(budget, smallTie, score -> true)
                .withRectanglesIfNeeded(planner -> planner.plan(problem, List.of()))
                .build(budget);
    }

    @Override
    public @Nullable ExactSums participation(
            List<IntTable> tables, List<FilterClause> clauses, int table, Budget budget) {
        Problem problem = Problem.over(StoredRelation.of(tables, Set.of(), budget), clauses, List.of());
        Design<ExactSums> design = CountPlanner.participation(problem, table, budget);
        return design == null ? null : design.build(budget);
    }
}
