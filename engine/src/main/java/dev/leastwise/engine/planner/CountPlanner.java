package dev.leastwise.engine.planner;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Groups;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.Tally;
import dev.leastwise.engine.answers.UnionGroups;
import dev.leastwise.engine.conditions.Cover;
import dev.leastwise.engine.conditions.Goal;
import dev.leastwise.engine.conditions.UnionBranch;
import dev.leastwise.engine.grouping.ExactSums;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.index.RankedIndex;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.ranking.RankedGroups;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.ranking.Tallies;
import dev.leastwise.engine.recipe.Workspace;
import dev.leastwise.engine.rows.Checkpoint;
import dev.leastwise.engine.rows.IntTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Counts by row and by group, over the same unions as answers. Each method returns nothing if only a scan can tell. */
final class CountPlanner {
    private CountPlanner() {}

    /** Counts the answers that each row of one slot is in, in a problem that may have cycles. */
    static @Nullable Design<ExactSums> participation(Problem problem, List<String> names, int slot, Budget budget) {
        return JoinPlanner.acyclic(problem, names, acyclic -> participation(acyclic, slot, budget), budget);
    }

    /** Counts the answers that each row of one slot is in, in an acyclic problem. */
    static @Nullable Design<ExactSums> participation(Problem given, int slot, Budget budget) {
        Problem problem = given.localized();
        int counted = IntStream.range(0, problem.relations().size())
                .filter(i -> problem.relations().get(i).slots().contains(slot))
                .findFirst()
                .orElseThrow();
        Cover plain = countingCover(problem, counted, false, budget);
        Cover cover = plain != null ? plain : countingCover(problem, counted, true, budget);
        if (cover == null) {
            return null;
        }
        return new Design<>(List.of(), workspace -> {
            workspace.load(problem.relations());
            ExactSums sums = new ExactSums(
                    problem.slots().apply(workspace).tables().get(slot).size(), workspace.budget());
            cover.branches().forEach(branch -> add(branch, counted, slot, sums, workspace));
            return sums;
        });
    }

    private static @Nullable Cover countingCover(Problem problem, int counted, boolean rectangles, Budget budget) {
        Predicate<RankedJoin> countable = shape -> RankedIndex.countsRows(shape, counted);
        Goal goal = new Goal(List.of(), false, List.of(), countable, false, rectangles);
        return problem.hasOpaque() ? null : Cover.find(problem.relations(), problem.clauses(), goal, budget);
    }

    /** Returns each row whose count is positive, with that count, and frees {@code counts}. */
    static Tally tally(ExactSums counts, Budget budget) {
        long positive = IntStream.range(0, counts.size())
                .filter(row -> counts.capped(row) > 0)
                .count();
        Tallies tally = new Tallies(budget, (int) positive);
        for (int row = 0; row < counts.size(); row++) {
            Checkpoint.check(budget, row);
            if (counts.capped(row) == Long.MAX_VALUE) {
                tally.add(row, counts.get(row));
            } else {
                tally.add(row, counts.capped(row));
            }
        }
        counts.free(budget);
        return tally.build();
    }

    /** Holds one branch at a time. */
    private static void add(UnionBranch branch, int counted, int slot, ExactSums sums, Workspace workspace) {
        try (Reservation reservation = new Reservation(workspace.budget())) {
            UnionBranch.Loaded loaded = branch.load(workspace.scratch(reservation));
            Tally tally = RankedIndex.participation(loaded.join(), counted, reservation)
                    .orElseThrow();
            IntTable.Origin origin = loaded.tables().get(counted).origins().stream()
                    .filter(candidate -> candidate.slot() == slot)
                    .findFirst()
                    .orElseThrow();
            add(tally, origin, sums, workspace.budget());
        }
    }

    private static void add(Tally tally, IntTable.Origin origin, ExactSums sums, Budget budget) {
        for (int i = 0; i < tally.size(); i++) {
            Checkpoint.check(budget, i);
            sums.add(origin.row(tally.value(i)), tally, i, budget);
        }
    }

    /** Splits the answers by some variables, in a problem that may have cycles. */
    static Optional<Groups> group(Problem problem, List<String> names, List<String> variables, Budget budget) {
        return group(problem, names, variables, false, budget);
    }

    private static Optional<Groups> group(
            Problem problem, List<String> names, List<String> variables, boolean rectangles, Budget budget) {
        // As sort keys, the grouping variables outlive the joining of a core.
        List<SortKey> kept = new ArrayList<>(problem.order());
        variables.forEach(variable -> kept.add(new SortKey(Score.least(variable), false, false)));
        Problem widened = new Problem(problem.slots(), problem.relations(), problem.clauses(), kept);
        Function<Problem, @Nullable Design<Optional<Groups>>> designer =
                acyclic -> groupAcyclic(acyclic.localized(), problem.order(), variables, rectangles, budget);
        Design<Optional<Groups>> design = JoinPlanner.acyclic(widened, names, designer, budget);
        if (design == null) {
            return rectangles ? Optional.empty() : group(problem, names, variables, true, budget);
        }
        // Only the data tells whether variables of different relations are too many to combine. Look-ups may unite
        // them.
        return design.build(budget).or(() -> {
            Problem united = widened.with(LookUps.all(widened.relations(), budget));
            return united.relations().equals(widened.relations())
                            || !united.graph().acyclic()
                    ? Optional.empty()
                    : Optional.ofNullable(designer.apply(united)).flatMap(second -> second.build(budget));
        });
    }

    private static @Nullable Design<Optional<Groups>> groupAcyclic(
            Problem problem, List<SortKey> order, List<String> variables, boolean rectangles, Budget budget) {
        List<String> ranking = List.copyOf(VariableSets.of(order));
        boolean mirrored = ranking.size() > 1 && order.get(0).score().greatest();
        Predicate<RankedJoin> groupable =
                shape -> RankedIndex.group(shape, variables, Budget.UNLIMITED).isPresent();
        Goal goal = new Goal(ranking, mirrored, variables, groupable, false, rectangles);
        Cover cover = problem.hasOpaque() ? null : Cover.choosing(problem.relations(), problem.clauses(), goal, budget);
        return cover == null
                ? null
                : new Design<>(List.of(), workspace -> {
                    Optional<Groups> groups = buildGroups(cover, variables, workspace);
                    workspace.budget().release(cover.setBytes(workspace));
                    return groups;
                });
    }

    private static Optional<Groups> buildGroups(Cover cover, List<String> variables, Workspace workspace) {
        Reservation reservation = new Reservation(workspace.budget());
        List<IntTable> tables = new ArrayList<>();
        List<RankedGroups> parts = new ArrayList<>();
        for (UnionBranch branch : cover.branches()) {
            UnionBranch.Loaded loaded = branch.load(workspace);
            Optional<RankedGroups> part =
                    RankedIndex.group(loaded.join(), cover.choices(loaded, workspace), variables, reservation);
            if (part.isEmpty()) {
                reservation.close();
                return Optional.empty();
            }
            loaded.tables().forEach(table -> tables.add(table.inSlot(0)));
            parts.add(part.get());
        }
        workspace.keep(tables);
        parts.forEach(part -> workspace.keep(part.bytes()));
        return Optional.of(new UnionGroups(parts, variables.size(), cover.scale(), workspace.keptBytes(), reservation));
    }
}
