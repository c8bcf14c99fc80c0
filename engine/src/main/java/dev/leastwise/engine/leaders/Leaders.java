package dev.leastwise.engine.leaders;

import dev.leastwise.engine.Access;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Engine;
import dev.leastwise.engine.Plan;
import dev.leastwise.engine.Query;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.index.SubtreeShape;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.planner.Planner;
import dev.leastwise.engine.planner.TreePlan;
import dev.leastwise.engine.recipe.Workspace;
import dev.leastwise.engine.rows.FilterClause;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The first answers of each group of a query. Which of several tied answers is kept depends on the query alone. */
public final class Leaders {
    /** What is counted in each group. */
    public enum Counted {
        /** Answers, as by {@code ROW_NUMBER}. */
        ANSWERS,
        /** Answers, but keeping all that tie with the last on every sort key, as by {@code RANK}. */
        ANSWERS_WITH_TIES,
        /** Distinct values of the sort keys, as by {@code DENSE_RANK}. */
        TIES
    }

    /** How much longer the last search goes on than one that an index can follow, since only a scan comes after it. */
    private static final int LAST_PATIENCE = 16;

    /** Where a group has many cells, a scan takes over past this many for each input row, since it stores none. */
    private static final int CELLS_PER_ROW = 4;

    private final Contest contest;
    private final Thresholds thresholds;
    private final List<Round> rounds;
    private final @Nullable TreePlan trees;
    private final Set<Set<String>> sharedKeys;
    private final List<Plan.Obstacle> obstacles;

    Leaders(Contest contest, Thresholds thresholds, Budget budget) {
        this.contest = contest;
        this.thresholds = thresholds;
        this.rounds = Round.of(contest, budget);
        this.trees = rounds.isEmpty() ? null : Planner.trees(contest.query(), contest.groupBy(), budget);
        this.sharedKeys = trees == null ? Set.of() : trees.sharedKeys(contest.groupBy(), budget);
        List<Plan.Obstacle> found =
                new ArrayList<>(trees == null ? unordered(budget).obstacles() : trees.obstacles());
        List<SortKey> order = contest.query().order();
        if (trees == null) {
            found.add(new Plan.Obstacle(Plan.Cause.ORDER, List.copyOf(contest.variables())));
        } else if (reweighs(trees, budget)) {
            Set<String> further = VariableSets.of(order.subList(rounds.get(0).end(), order.size()));
            found.add(new Plan.Obstacle(Plan.Cause.FURTHER_KEYS, List.copyOf(further)));
        }
        this.obstacles = List.copyOf(found);
    }

    /**
     * Chooses how to find the leaders. Reads the data as {@link Engine#plan} does, but builds no index.
     *
     * @param groupBy free variables, or none for one group. NULLs form a group
     * @param count at least 1
     */
    public static Leaders plan(Query query, List<String> groupBy, int count, Counted counted, Budget budget) {
        return new Leaders(new Contest(query, groupBy, count, counted), Thresholds.USUAL, budget);
    }

    private Plan unordered(Budget budget) {
        Query query = contest.query();
        return Engine.plan(new Query(query.atoms(), query.conditions(), query.free(), List.of()), budget);
    }

    private boolean reweighs(TreePlan plan, Budget budget) {
        List<SubtreeShape> shared = plan.layouts().get(plan.layouts().size() - 1).factors(contest.groupBy()).stream()
                .flatMap(SubtreeShape::nodes)
                .filter(node -> sharedKeys.contains(node.key()))
                .toList();
        return rounds.stream()
                .map(round -> new Reweighing(contest, round, plan.relations(), budget))
                .anyMatch(reweighing -> shared.stream().anyMatch(reweighing::threatens));
    }

    /** Returns {@link Access#DIRECT} if {@link #find} costs no more than about a sort of its input and its output. */
    public Access access() {
        return Planner.access(obstacles);
    }

    /** Returns why access is not direct; empty if it is. */
    public List<Plan.Obstacle> obstacles() {
        return obstacles;
    }

    /**
     * Returns the row of each atom in each kept answer, as {@code rows[atom][answer]}. Groups ascend by their values,
     * with NULL last, and each is in the query's order. Only these arrays stay reserved in the budget.
     */
    public int[][] find(Budget budget) {
        try (Reservation memory = new Reservation(budget)) {
            int[][] rows = trees == null ? null : search(trees, memory);
            if (rows == null) {
                rows = new LeaderScan(contest, memory).find(unordered(memory).build(memory));
            }
            memory.handOver((long) Integer.BYTES * rows.length * rows[0].length);
            return rows;
        }
    }

    /** Tries the layouts in turn. Most often the first answers soon meet the conditions, which then need no index. */
    private int @Nullable [][] search(TreePlan plan, Reservation result) {
        long mostCells = plan.cellsAreGroups() ? Long.MAX_VALUE : CELLS_PER_ROW * contest.inputRows();
        int[][] rows = null;
        try (Workspace relations = new Workspace(result)) {
            relations.load(plan.relations());
            for (Iterator<TreePlan.Layout> layouts = plan.layouts().iterator(); rows == null && layouts.hasNext(); ) {
                TreePlan.Layout layout = layouts.next();
                double patience =
                        thresholds.rejectedPerRow() * contest.inputRows() * (layouts.hasNext() ? 1 : LAST_PATIENCE);
                try (Reservation memory = new Reservation(result)) {
                    GroupCells cells = GroupCells.build(
                            layout.branches(),
                            contest.groupBy(),
                            sharedKeys,
                            mostCells,
                            relations.scratch(memory),
                            memory);
                    if (cells != null) {
                        rows = new LeaderSearch(contest, cells, test(layout), patience, thresholds, memory)
                                .find(rounds, result);
                    }
                }
            }
        }
        return rows;
    }

    private Predicate<int[]> test(TreePlan.Layout layout) {
        return layout.tested().stream()
                .sorted(Comparator.comparing(FilterClause::opaque))
                .map(clause -> clause.compile(contest.slots()).get())
                .reduce(Predicate::and)
                .orElse(rows -> true);
    }
}
