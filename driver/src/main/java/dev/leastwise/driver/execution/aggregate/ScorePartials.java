package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.grouping.Buckets;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Partials whose product has one more factor, which depends on the answer's score. It is read as a table after the last,
 * with a row for each code.
 *
 * <p>Tables are merged as far as they do not grow, which leaves some <i>arms</i>. A <i>cell</i> is one key of each arm,
 * such that they join. One arm is <i>wide</i>: its group variables are no part of its key, so it may have a group for each
 * row. Its entries are read beside a {@link CellWalk} over the other arms.
 */
final class ScorePartials implements Partials {
    /** Stands for the key of an arm in the join of their keys. No variable of a query is named like this. */
    private static final String KEY = "key ";

    private final Score score;
    private final int scoreTable;

    /** The rank of NULL. Other ranks run from 1, and the lowest of an answer is its score. */
    private final int top;

    private final Partials wide;
    private final List<Arm> others = new ArrayList<>();
    private final MergingJoin cellsWithWide;

    private record Arm(Partials partials, Buckets byKey, int[] keyOfCell) {}

    /**
     * The arms, the wide one first, each with the variables of its key.
     *
     * @param steps the estimated length of the cells together
     */
    record Arms(List<MergeOrder.Merge> merges, List<List<String>> keys, double steps) {
        /** Chooses the wide arm that takes the fewest steps. */
        static Arms of(MergeOrder order, List<String> groups, Score score) {
            List<MergeOrder.Merge> merges =
                    order.some(Lists.concat(groups, score.variables()), (left, right) -> !order.grows(left, right));
            List<Arms> choices = Lists.map(
                    merges, wide -> withWide(Lists.distinct(Lists.concat(List.of(wide), merges)), order, groups));
            return Collections.min(choices, Comparator.comparingDouble(Arms::steps));
        }

        private static Arms withWide(List<MergeOrder.Merge> merges, MergeOrder order, List<String> groups) {
            List<List<String>> keys = new ArrayList<>();
            Set<String> earlier = new HashSet<>();
            double cells = 1;
            double length = 0;
            for (MergeOrder.Merge arm : merges) {
                List<String> key = Lists.filter(
                        arm.variables(),
                        variable -> (!keys.isEmpty() && groups.contains(variable))
                                || merges.stream()
                                                .filter(each -> each.variables().contains(variable))
                                                .count()
                                        > 1);
                double count = Math.max(1, Math.min(arm.size(), order.keys(key)));
                cells *= Math.max(1, count / Math.max(1, order.keys(Lists.filter(key, earlier::contains))));
                length += arm.size() / count;
                earlier.addAll(key);
                keys.add(key);
            }
            return new Arms(merges, keys, cells * length);
        }
    }

    ScorePartials(Arms arms, List<Atom> tables, List<String> groups, Score score, int codeCount, Reservation memory) {
        this.score = score;
        this.scoreTable = tables.size();
        this.top = codeCount + 1;
        List<Partials> partials = Lists.map(arms.merges, merge -> Partials.of(merge, tables, memory));
        List<KeyNumbers> keys = new ArrayList<>();
        partials.forEach(arm -> keys.add(KeyNumbers.of(arm.entries(), arms.keys.get(keys.size()), memory)));
        Atom cells = cells(keys, memory);
        for (int arm = 1; arm < partials.size(); arm++) {
            Buckets byKey = keys.get(arm).rows(ranks(partials.get(arm).entries(), memory), memory);
            others.add(new Arm(partials.get(arm), byKey, cells.column(KEY + arm)));
        }
        wide = partials.get(0);
        cellsWithWide = new MergingJoin(
                cells, wide.entries(), new LinkedHashSet<>(groups), ranks(wide.entries(), memory), memory);
    }

    /** Joins the keys of the arms, and keeps all of their variables. */
    private static Atom cells(List<KeyNumbers> keys, Reservation memory) {
        List<Atom> tables = new ArrayList<>();
        Set<String> kept = new HashSet<>();
        for (KeyNumbers arm : keys) {
            int[] numbers = Allocate.ints(memory, arm.keys().rowCount());
            Arrays.setAll(numbers, row -> row);
            Map<String, int[]> columns = new LinkedHashMap<>(arm.keys().columns());
            columns.put(KEY + tables.size(), numbers);
            tables.add(new Atom("arm", numbers.length, columns));
            kept.addAll(columns.keySet());
        }
        MergeOrder order = new MergeOrder(tables, (table, key) -> KeyNumbers.count(tables.get(table), key, memory));
        return Partials.of(order.all(kept, (left, right) -> true), tables, memory)
                .entries();
    }

    private int rankOf(int code) {
        return code == 0 || score.greatest() ? top - code : code;
    }

    private int[] ranks(Atom entries, Budget budget) {
        int[] ranks = Allocate.ints(budget, entries.rowCount());
        Arrays.fill(ranks, top);
        for (int[] codes : Lists.map(Lists.filter(score.variables(), entries.variables()::contains), entries::column)) {
            Arrays.setAll(ranks, entry -> Math.min(ranks[entry], rankOf(codes[entry])));
        }
        return ranks;
    }

    @Override
    public Atom entries() {
        return cellsWithWide.entries;
    }

    /** Takes only {@link WideIntegers}. */
    @Override
    public long[] sum(Semiring ring, RowFactors factors, Budget budget) {
        try (Reservation scratch = new Reservation(budget)) {
            long[] byRank = factorsByRank((WideIntegers) ring, factors, scratch);
            List<CellWalk.ArmValues> arms =
                    Lists.map(others, arm -> values(arm.partials, arm.byKey, byRank, ring, factors, scratch));
            CellWalk walk = new CellWalk((WideIntegers) ring, arms, Lists.map(others, Arm::keyOfCell), scratch);
            CellWalk.ArmValues own = values(wide, cellsWithWide.right, byRank, ring, factors, scratch);
            long[] sums = ring.zeros(entries().rowCount(), budget);
            cellsWithWide.forEachPair((entry, cell, place) ->
                    ring.addProduct(sums, entry, own.sums(), place, walk.sumWith(cell, own, place), 0));
            return sums;
        }
    }

    private long[] factorsByRank(WideIntegers ring, RowFactors factors, Budget budget) {
        long[] byRank = ring.zeros(top + 1, budget);
        long[] factor = new long[2 * ring.width()];
        for (int code = 0; code < top; code++) {
            if (code % Parallel.CHUNK == 0) {
                budget.checkpoint();
            }
            if (factors.read(scoreTable, code, factor)) {
                ring.copy(byRank, rankOf(code), factor, 0);
            }
        }
        return byRank;
    }

    private static CellWalk.ArmValues values(
            Partials arm, Buckets byKey, long[] byRank, Semiring ring, RowFactors factors, Budget budget) {
        int[] ranks = Objects.requireNonNull(byKey.ranks());
        long[] unsorted = arm.sum(ring, factors, budget);
        long[] sums = ring.gather(unsorted, byKey.items(), budget);
        Allocate.free(budget, unsorted);
        return new CellWalk.ArmValues(byKey.starts(), ranks, sums, ring.gather(byRank, ranks, budget));
    }
}
