package dev.leastwise.driver.execution.top;

import dev.leastwise.driver.cache.QueryMemory;
import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.engine.memory.Allocate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntConsumer;

/**
 * Ranked enumeration into a heap. It chooses a row of each stage in turn, the best first, and gives up a choice once no
 * completion of it can beat the heap's bar. The bar only cuts the walk short and never reorders it, so ties fall the
 * same way for every k. For one thread, and one use.
 */
final class SumSearch {
    /** Fewer rows than this are not worth sorting by the further keys. */
    private static final int SHORTEST_SORTED_TIE = 16;

    private final SumStage[] stages;
    private final BoundedHeap heap;
    private final SumBounds bounds;
    private final QueryMemory memory;
    private final int[] answer;
    private final int keyCount;

    /** How many stages there are up to each table, by its id. */
    private final Map<Integer, Integer> depths = new HashMap<>();

    /** By the number of stages chosen: the conditions to test then, and the end of the further keys that are known. */
    private final List<List<Cell>> tests = new ArrayList<>();

    private final int[] keysKnown;
    private final List<Map<Integer, LazyGroup>> sorted = new ArrayList<>();
    private int steps;

    /** Takes the conditions of the join that the tree leaves out, in their written order. */
    SumSearch(
            SumTree tree, RankedJoin join, List<Expr> tested, AnswerCells cells, BoundedHeap heap, QueryMemory memory) {
        this.stages = tree.stages.toArray(SumStage[]::new);
        this.heap = heap;
        this.bounds = new SumBounds(tree.sum, tree.summands);
        this.memory = memory;
        this.answer = heap.candidate.answer;
        this.keyCount = join.order().size();
        this.keysKnown = new int[stages.length + 1];
        for (int depth = 0; depth <= stages.length; depth++) {
            tests.add(new ArrayList<>());
            sorted.add(new HashMap<>());
            if (depth > 0) {
                depths.put(join.sources().get(stages[depth - 1].slot).id(), depth);
            }
        }
        int guarded = 0;
        for (Expr condition : tested) {
            int depth = depthOf(condition, guarded);
            tests.get(depth).addAll(cells.at(answer, List.of(condition)));
            guarded = Math.max(guarded, depth);
            bounds.noteCondition(condition);
        }
        Arrays.fill(keysKnown, 1);
        for (int key = 1, depth = 0; key < keyCount; key++) {
            depth = Math.max(depth, depthOf(join.order().get(key).expr(), guarded));
            Arrays.fill(keysKnown, depth, keysKnown.length, key + 1);
        }
    }

    /** Returns how many stages an expression needs. One that can fail also waits for the conditions before it. */
    private int depthOf(Expr expr, int guarded) {
        int depth = Exprs.sources(expr).stream()
                .map(id -> Objects.requireNonNull(depths.get(id)))
                .max()
                .orElse(1);
        return Exprs.canFail(expr) ? Math.max(depth, guarded) : depth;
    }

    void run() {
        if (stages[0].best.length > 0 && stages[0].best[0] != SumStage.DEAD) {
            extend(0);
        }
    }

    /** Offers the completions of the rows that are chosen in the stages before {@code depth}. */
    private void extend(int depth) {
        SumStage stage = stages[depth];
        int group = stage.groupIn(answer);
        double rest = weightBeside(depth);
        if (isBeaten(depth, rest + stage.best[group])) {
            return;
        }
        LazyGroup rows = sorted.get(depth).computeIfAbsent(group, key -> new LazyGroup(stage, key, memory));
        boolean breaksTies = depth + 1 < stages.length && keysKnown[depth + 1] > keysKnown[depth];
        int from = 0;
        do {
            int to = breaksTies ? endOfTie(rows, from, rest) : from + 1;
            if (to - from < SHORTEST_SORTED_TIE) {
                for (int rank = from; rank < to; rank++) {
                    choose(depth, rows.row(rank));
                }
            } else {
                chooseByFurtherKeys(depth, rows, from, to, rest);
            }
            from = to;
        } while (rows.has(from) && !isBeaten(depth, rest + rows.weight(from)));
    }

    private void choose(int depth, int row) {
        checkpoint();
        if (!passes(depth, row)) {
            return;
        } else if (depth + 1 == stages.length) {
            heap.offer();
        } else {
            extend(depth + 1);
        }
    }

    private boolean passes(int depth, int row) {
        answer[stages[depth].slot] = row;
        for (Cell test : tests.get(depth + 1)) {
            if (!test.evaluate() || test.whole == 0) {
                return false;
            }
        }
        return true;
    }

    /** Returns the end of the rows whose best completions have the same bound as the one at {@code from}. */
    private int endOfTie(LazyGroup rows, int from, double rest) {
        Object bound = bounds.atWeight(rest + rows.weight(from)).stored();
        int to = from + 1;
        while (rows.has(to)
                && (rows.weight(to) == rows.weight(to - 1)
                        || Objects.equals(
                                bound, bounds.atWeight(rest + rows.weight(to)).stored()))) {
            checkpoint();
            to++;
        }
        return to;
    }

    /** In this order the first rows of a large tie set a bar that the others cannot beat. */
    private void chooseByFurtherKeys(int depth, LazyGroup rows, int from, int to, double rest) {
        boolean atBar = heap.hasBar() && compareBoundToBar(depth, rest + rows.weight(from)) == 0;
        try (QueryMemory scratch = memory.child()) {
            int[] passing = Allocate.ints(scratch, to - from);
            int size = 0;
            for (int rank = from; rank < to; rank++) {
                checkpoint();
                passing[size] = rows.row(rank);
                if (passes(depth, passing[size]) && !(atBar && heap.compareToBar(1, keysKnown[depth + 1]) > 0)) {
                    size++;
                }
            }
            IntConsumer moveTo = i -> answer[stages[depth].slot] = passing[i];
            for (int i : heap.candidate.sort(size, moveTo, keysKnown[depth], keysKnown[depth + 1], scratch)) {
                choose(depth, passing[i]);
            }
        }
    }

    /** Returns the weight of the chosen rows, and of the best of each other branch that hangs from them. */
    private double weightBeside(int depth) {
        double weight = 0;
        for (int i = 0; i < stages.length; i++) {
            if (i < depth) {
                weight += stages[i].ownWeight(answer[stages[i].slot]);
            } else if (i > depth && isOpen(i, depth)) {
                weight += stages[i].best[stages[i].groupIn(answer)];
            }
        }
        return weight;
    }

    /** Returns whether a stage that is not chosen is the root, or hangs from one of the first {@code depth}. */
    private boolean isOpen(int stage, int depth) {
        for (int i = 0; i < depth; i++) {
            if (stages[i].slot == stages[stage].parent) {
                return true;
            }
        }
        return stage == 0;
    }

    /** Returns whether no completion of the chosen rows that has at most this weight comes before the bar. */
    private boolean isBeaten(int depth, double weight) {
        if (bounds.isPastACutoff(weight)) {
            return true;
        } else if (!heap.hasBar()) {
            return false;
        }
        int comparison = compareBoundToBar(depth, weight);
        if (comparison != 0) {
            return comparison > 0;
        }
        comparison = heap.compareToBar(1, keysKnown[depth]);
        return comparison > 0 || (comparison == 0 && keysKnown[depth] == keyCount);
    }

    private int compareBoundToBar(int depth, double weight) {
        int comparison = heap.compareToBar(0, bounds.atWeight(weight));
        return comparison > 0 ? comparison : Math.max(comparison, heap.compareToBar(0, keyAtCorner(depth)));
    }

    /** Returns the key with each summand at its own best. Unlike a weight, that can show a tie of doubles. */
    private Cell keyAtCorner(int depth) {
        for (int i = 0; i < stages.length; i++) {
            SumStage stage = stages[i];
            boolean open = i >= depth && isOpen(i, depth);
            for (int summand = 0; summand < stage.own.length; summand++) {
                SummandValues values = stage.own[summand];
                long[] corner = stage.corners[summand];
                if (i < depth && values != null) {
                    bounds.setCorner(summand, values.merits[answer[stage.slot]]);
                } else if (open && corner != null) {
                    bounds.setCorner(summand, corner[stage.groupIn(answer)]);
                }
            }
        }
        return bounds.atCorner();
    }

    private void checkpoint() {
        if (steps++ % 1024 == 0) {
            memory.checkpoint();
        }
    }
}
