package dev.leastwise.engine.planner;

import dev.leastwise.engine.Answers;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Cursor;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.recipe.Relation;
import dev.leastwise.engine.recipe.Relations;
import dev.leastwise.engine.recipe.Workspace;
import dev.leastwise.engine.rows.Checkpoint;
import dev.leastwise.engine.rows.DistinctRows;
import dev.leastwise.engine.rows.Extent;
import dev.leastwise.engine.rows.IntTable;
import dev.leastwise.engine.rows.Slots;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The distinct values of some variables among the answers of a full query, found by visiting them all. */
final class Deduplicated implements Relation {
    private final Problem problem;
    private final Design<Answers> answers;
    private final Set<String> variables;

    /** @param answers name rows in the slots of {@code problem} */
    Deduplicated(Problem problem, Design<Answers> answers, Set<String> variables) {
        this.problem = problem;
        this.answers = answers;
        this.variables = variables;
    }

    @Override
    public Set<String> variables() {
        return variables;
    }

    @Override
    public Set<Integer> slots() {
        return Relations.slots(problem.relations());
    }

    @Override
    public Extent extent(String variable) {
        return Relations.extent(problem.relations(), variable);
    }

    @Override
    public boolean uniqueOn(Set<String> key, Budget budget) {
        return key.containsAll(variables);
    }

    @Override
    public IntTable compute(Workspace workspace) {
        Slots slots = problem.slots().apply(workspace);
        int[] holders = IntStream.range(0, slots.width())
                .filter(slot ->
                        !Collections.disjoint(slots.tables().get(slot).columns().keySet(), variables))
                .toArray();
        DistinctRows distinct = new DistinctRows(slots, List.copyOf(variables), holders, workspace.budget());
        try (Reservation scratch = new Reservation(workspace.budget())) {
            Cursor cursor = answers.builder().apply(workspace.scratch(scratch)).cursor(scratch);
            long visited = 0;
            for (boolean more = cursor.seek(0); more; more = distinct.add(cursor.rows()) && cursor.next()) {
                Checkpoint.check(scratch, visited++);
            }
        }
        return distinct.build();
    }
}
