package dev.leastwise.engine.join;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Groups;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.Tally;
import dev.leastwise.engine.analysis.Variables;
import dev.leastwise.engine.answers.UnionGroups;
import dev.leastwise.engine.index.RankedIndex;
import dev.leastwise.engine.ranking.RankedGroups;
import dev.leastwise.engine.relation.Workspace;
import dev.leastwise.engine.rewrite.Branch;
import dev.leastwise.engine.rewrite.Cover;
import dev.leastwise.engine.rewrite.Goal;
import dev.leastwise.engine.table.Pace;
import dev.leastwise.engine.table.Scope;
import dev.leastwise.engine.table.Sums;
import dev.leastwise.engine.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Counts by row and by group, over the same unions as answers. Each method returns null if only a scan can tell. */
public final class Aggregates {
    private Aggregates() {}

    /** Counts the answers that each row of one slot is in, in a problem that may have cycles. */
    public static @Nullable Design<Sums> participation(Problem problem, List<String> names, int slot, Budget budget) {
        return JoinPlanner.acyclic(problem, names, acyclic -> participation(acyclic, slot, budget), budget);
    }

    /** Counts the answers that each row of one slot is in, in an acyclic problem. */
    static @Nullable Design<Sums> participation(Problem given, int slot, Budget budget) {
        Problem problem = given.localized();
        int counted = IntStream.range(0, problem.relations().size())
                .filter(i -> problem.relations().get(i).slots().contains(slot))
                .findFirst()
                .orElseThrow();
        Goal goal = new Goal(
                List.of(),
                false,
                List.of(),
                shape -> RankedIndex.participation(shape, counted, Budget.UNLIMITED)
                        .isPresent(),
                false);
        Cover cover = problem.hasOpaque() ? null : Cover.find(problem.relations(), problem.clauses(), goal, budget);
        if (cover == null) {
            return null;
        }
        return new Design<>(List.of(), workspace -> {
            workspace.load(problem.relations());
            Sums sums =
                    new Sums(problem.slots().apply(workspace).tables().get(slot).size(), workspace.budget());
            cover.branches().forEach(branch -> add(branch, counted, slot, sums, workspace));
            return sums;
        });
    }

    /** Holds one branch at a time. */
    private static void add(Branch branch, int counted, int slot, Sums sums, Workspace workspace) {
        try (Scope scope = new Scope(workspace.budget())) {
            Branch.Loaded loaded = branch.load(workspace.scratch(scope));
            Tally tally =
                    RankedIndex.participation(loaded.join(), counted, scope).orElseThrow();
            Table.Origin origin = loaded.tables().get(counted).origins().stream()
                    .filter(candidate -> candidate.slot() == slot)
                    .findFirst()
                    .orElseThrow();
            for (int i = 0; i < tally.size(); i++) {
                Pace.check(scope, i);
                sums.add(origin.row(tally.value(i)), tally, i, workspace.budget());
            }
        }
    }

    /** Splits the answers by some variables, in a problem that may have cycles. */
    public static @Nullable Design<Groups> group(
            Problem problem, List<String> names, List<String> variables, Budget budget) {
        List<SortKey> order = problem.order();
        // As sort keys, the grouping variables outlive the joining of a core.
        List<SortKey> kept = new ArrayList<>(order);
        variables.forEach(variable -> kept.add(new SortKey(Score.least(variable), false, false)));
        Problem widened = new Problem(problem.slots(), problem.relations(), problem.clauses(), kept);
        return JoinPlanner.acyclic(
                widened, names, acyclic -> groupAcyclic(acyclic.localized(), order, variables, budget), budget);
    }

    private static @Nullable Design<Groups> groupAcyclic(
            Problem problem, List<SortKey> order, List<String> variables, Budget budget) {
        List<String> ranking = List.copyOf(Variables.of(order));
        boolean mirrored = ranking.size() > 1 && order.get(0).score().greatest();
        Goal goal = new Goal(
                ranking,
                mirrored,
                variables,
                shape -> RankedIndex.group(shape, variables, Budget.UNLIMITED).isPresent(),
                false);
        Cover cover = problem.hasOpaque() ? null : Cover.find(problem.relations(), problem.clauses(), goal, budget);
        if (cover == null) {
            return null;
        }
        return new Design<>(List.of(), workspace -> {
            List<RankedGroups> parts = new ArrayList<>();
            for (Branch branch : cover.branches()) {
                Branch.Loaded loaded = branch.load(workspace);
                RankedGroups part = RankedIndex.group(loaded.join(), variables, workspace.budget())
                        .orElseThrow();
                workspace.keep(
                        loaded.tables().stream().map(table -> table.inSlot(0)).toList());
                workspace.keep(part.bytes());
                parts.add(part);
            }
            return new UnionGroups(parts, variables.size(), cover.scale(), workspace.keptBytes(), workspace.budget());
        });
    }
}
