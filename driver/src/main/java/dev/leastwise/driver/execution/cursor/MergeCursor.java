package dev.leastwise.driver.execution.cursor;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.engine.Budget;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of several sorted cursors as one: by their keys, and then by cursor. With no keys that is one cursor after
 * another. A jump takes a logarithmic number of jumps in each, and needs no counts.
 */
public final class MergeCursor implements RowCursor {
    /** Up to here a jump touches few ties, so there is no need to find the right one first. */
    private static final int NEAR = 1 << 12;

    private final List<Branch> branches;
    private final List<OrderKey> order;
    private final Budget budget;
    private final @Nullable Supplier<MergeCursor> byFirstKey;
    private @Nullable MergeCursor coarse;

    /** How many rows of each branch come before the current one. */
    private final BigInteger[] passed;

    private int current;

    private record Branch(NumberedCursor cursor, List<Cell> keys) {}

    /**
     * Takes cursors whose columns from {@code firstKey} on are the sort keys.
     *
     * @param byFirstKey opens the same rows sorted by the first key alone, if it is dear to jump from tie to tie without
     */
    public MergeCursor(
            List<RowCursor> cursors,
            int firstKey,
            List<OrderKey> order,
            @Nullable Supplier<MergeCursor> byFirstKey,
            Budget budget) {
        this.branches = Lists.map(
                cursors,
                cursor -> new Branch(
                        new NumberedCursor(cursor),
                        IntStream.range(firstKey, firstKey + order.size())
                                .mapToObj(cursor::cell)
                                .toList()));
        this.order = order;
        this.byFirstKey = byFirstKey;
        this.budget = budget;
        this.passed = new BigInteger[cursors.size()];
    }

    @Override
    public BigInteger count() {
        return branches.stream().map(branch -> branch.cursor.count()).reduce(BigInteger.ZERO, BigInteger::add);
    }

    @Override
    public boolean seek(long position) {
        return seek(BigInteger.valueOf(position));
    }

    @Override
    public boolean seek(BigInteger position) {
        Arrays.fill(passed, BigInteger.ZERO);
        if (order.isEmpty()) {
            return seekInTurn(position);
        }
        @Nullable BigInteger[] ends = new BigInteger[passed.length];
        if (byFirstKey != null && Positions.saturate(position) > NEAR) {
            coarse = coarse != null ? coarse : byFirstKey.get();
            if (!coarse.seek(position)) {
                return false;
            }
            coarse.findTie(passed, ends);
        }
        return pass(position.subtract(Arrays.stream(passed).reduce(BigInteger.ZERO, BigInteger::add)), ends)
                && choose(1);
    }

    private boolean seekInTurn(BigInteger position) {
        BigInteger left = position;
        for (current = 0; current < passed.length; current++) {
            if (branches.get(current).cursor.moveTo(left)) {
                passed[current] = left;
                return true;
            }
            passed[current] =
                    left.signum() == 0 ? left : branches.get(current).cursor.count();
            left = left.subtract(passed[current]);
        }
        return false;
    }

    /**
     * Passes some rows, none of them beyond the given ends. Of the next s rows of each of k branches, those that end first
     * all lie among the next k × s rows of the whole, so they can be passed at once.
     */
    private boolean pass(BigInteger rows, @Nullable BigInteger[] ends) {
        for (BigInteger left = rows; left.signum() > 0; ) {
            budget.checkpoint();
            BigInteger step = BigInteger.ONE.shiftLeft(
                    Math.max(0, left.divide(BigInteger.valueOf(passed.length)).bitLength() - 1));
            int first = -1;
            for (int i = 0; i < passed.length; i++) {
                BigInteger last = passed[i].add(step).subtract(BigInteger.ONE);
                BigInteger end = ends[i];
                if ((end == null || last.compareTo(end) < 0)
                        && branches.get(i).cursor.moveTo(last)
                        && (first < 0 || compare(i, first) < 0)) {
                    first = i;
                }
            }
            if (first < 0) {
                return false;
            }
            passed[first] = passed[first].add(step);
            left = left.subtract(step);
        }
        return true;
    }

    /** Gives the positions in each branch at which the rows that tie with the current one start and end. */
    private void findTie(BigInteger[] starts, @Nullable BigInteger[] ends) {
        Object value = branches.get(current).keys.get(0).stored();
        for (int i = 0; i < passed.length; i++) {
            Branch branch = branches.get(i);
            BigInteger from = passed[i];
            Predicate<BigInteger> ties = row -> branch.cursor.moveTo(row)
                    && order.get(0).compare(branch.keys.get(0).stored(), value) == 0;
            starts[i] = from.subtract(Positions.countWhile(
                    distance -> ties.test(from.subtract(distance).subtract(BigInteger.ONE))));
            ends[i] = from.add(Positions.countWhile(distance -> ties.test(from.add(distance))));
        }
    }

    @Override
    public boolean next() {
        passed[current] = passed[current].add(BigInteger.ONE);
        return choose(1);
    }

    @Override
    public boolean previous() {
        boolean found = choose(-1);
        passed[current] = passed[current].subtract(BigInteger.ONE);
        return found;
    }

    /** Makes current the first of the rows that are not passed, or the last of those that are. */
    private boolean choose(int direction) {
        int best = -1;
        // With no keys the branches before the current one are spent, and the first with a row wins.
        for (int i = order.isEmpty() ? current : direction > 0 ? 0 : passed.length - 1;
                i >= 0 && i < passed.length && (best < 0 || !order.isEmpty());
                i += direction) {
            if (branches.get(i).cursor.moveTo(direction > 0 ? passed[i] : passed[i].subtract(BigInteger.ONE))
                    && (best < 0 || direction * compare(i, best) < 0)) {
                best = i;
            }
        }
        current = Math.max(0, best);
        return best >= 0;
    }

    private int compare(int left, int right) {
        int sign = 0;
        for (int key = 0; key < order.size() && sign == 0; key++) {
            sign = order.get(key)
                    .compare(
                            branches.get(left).keys.get(key).stored(),
                            branches.get(right).keys.get(key).stored());
        }
        return sign;
    }

    @Override
    public Cell cell(int column) {
        Cell[] cells =
                branches.stream().map(branch -> branch.cursor.cell(column)).toArray(Cell[]::new);
        return new Cell(cells[0].type) {
            @Override
            public boolean evaluate() {
                return copy(cells[current]);
            }
        };
    }

    @Override
    public void close() {
        branches.forEach(branch -> branch.cursor.close());
        if (coarse != null) {
            coarse.close();
        }
    }
}
