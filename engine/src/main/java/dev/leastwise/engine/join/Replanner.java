package dev.leastwise.engine.join;

import dev.leastwise.engine.Answers;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.relation.Stored;
import dev.leastwise.engine.table.Clause;
import dev.leastwise.engine.table.Slots;
import dev.leastwise.engine.table.Sums;
import dev.leastwise.engine.table.Table;
import dev.leastwise.engine.ties.Subqueries;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Plans the parts of a large tie. Their tables are acyclic, and their rows refer to the slots of the whole query. */
record Replanner(Slots slots, int smallTie) implements Subqueries {
    @Override
    public Answers answers(List<Table> tables, List<Clause> clauses, List<SortKey> order, Budget budget) {
        Problem problem = new Problem(workspace -> slots, Stored.of(tables, Set.of(), budget), clauses, order);
        return new JoinPlanner(budget, smallTie, score -> true)
                .plan(problem, List.of())
                .build(budget);
    }

    @Override
    public @Nullable Sums participation(List<Table> tables, List<Clause> clauses, int table, Budget budget) {
        Problem problem = Problem.over(Stored.of(tables, Set.of(), budget), clauses, List.of());
        Design<Sums> design = Aggregates.participation(problem, table, budget);
        return design == null ? null : design.build(budget);
    }
}
