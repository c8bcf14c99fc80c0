package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.cache.Sized;
import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Evidence;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.cursor.ColumnCells;
import dev.leastwise.driver.execution.ranked.CodeValues;
import dev.leastwise.driver.execution.ranked.EncodedJoin;
import dev.leastwise.driver.execution.ranked.LoadedColumns;
import dev.leastwise.driver.execution.ranked.PlannedJoin;
import dev.leastwise.driver.expr.Cells;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.ScoreTerms;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.engine.Access;
import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the feeds that go through the join tree work with: the reduced join, its group keys, and cells for its rows. */
final class TreeJoin {
    private static final int BYTES_PER_NOTE = 512;

    final ReducedJoin reduced;
    final MergeOrder order;

    /** The variables of the group keys. */
    final List<String> groups;

    private final RankedJoin join;
    private final List<Expr> groupBy;
    private final @Nullable Expr score;
    private final PlannedJoin planned;
    private final LoadedColumns loaded;
    private final Context context;

    /** The row that each table's cells read, and last the code of the score. */
    private final int[] current;

    /** Lets the cache hold a null. */
    private record Found<T>(@Nullable T value) {}

    private TreeJoin(
            RankedJoin join,
            List<Expr> groupBy,
            @Nullable Expr score,
            PlannedJoin planned,
            ReducedJoin reduced,
            LoadedColumns loaded,
            Context context) {
        this.join = join;
        this.groupBy = groupBy;
        this.score = score;
        this.planned = planned;
        this.reduced = reduced;
        this.loaded = loaded;
        this.context = context;
        this.current = new int[reduced.tables().size() + 1];
        this.groups = Lists.distinct(Lists.map(Lists.filter(groupBy, Terms::isTerm), planned.encoded()::variableOf));
        this.order = new MergeOrder(
                reduced.tables(),
                (table, key) -> context.cachedFrom(
                        planned,
                        key,
                        Integer.class,
                        counting -> new Sized<>(
                                KeyNumbers.count(reduced.tables().get(table), key, counting.memory()),
                                BYTES_PER_NOTE)));
    }

    /**
     * Prepares a feed whose group keys are terms or constants. A value that fails here may be one that SQL never
     * evaluates, so it leaves the query to the scan.
     *
     * @param score the one whose codes are needed, if any
     * @param read the expressions that will be evaluated
     * @param plan returns the feed's work, or null if the data rules it out
     */
    static @Nullable Prepared<Consumer<GroupTable>> prepare(
            RankedJoin join,
            List<Expr> groupBy,
            @Nullable Expr score,
            List<Expr> read,
            Context context,
            Function<TreeJoin, @Nullable Consumer<GroupTable>> plan) {
        List<Expr> keys = Lists.filter(groupBy, Terms::isTerm);
        // Any grouping keeps the order from being planned.
        List<Expr> grouping = keys.isEmpty() && score != null ? termsOf(score).terms() : keys;
        return Failure.unlessAValueFails(() -> {
            PlannedJoin.Named named = PlannedJoin.of(join.rankedBy(score), grouping, read, context);
            PlannedJoin planned = named.planned();
            boolean real = planned.encoded().isReal();
            if (planned.access() != Access.DIRECT || (!real && context.evidence() != Evidence.KINDEST_ROWS)) {
                return null;
            }
            Found<?> found = context.cachedFrom(planned, ReducedJoin.class, Found.class, building -> {
                ReducedJoin made = ReducedJoin.of(planned.encoded().query(), building.memory());
                return new Sized<>(new Found<>(made), made == null ? 0 : made.bytes());
            });
            if (!(found.value instanceof ReducedJoin reduced)) {
                return null;
            }
            Consumer<GroupTable> work = real
                    ? plan.apply(new TreeJoin(
                            join,
                            groupBy,
                            score,
                            planned,
                            reduced,
                            LoadedColumns.load(join.sources(), join.where(), read, context),
                            context))
                    : groups -> {
                        throw new IllegalStateException("Made-up rows have no aggregates");
                    };
            return work == null ? null : new Prepared<>(named.findings(context), () -> work);
        });
    }

    private static ScoreTerms termsOf(Expr score) {
        return Objects.requireNonNull(ScoreTerms.of(score));
    }

    Score score() {
        ScoreTerms terms = termsOf(Objects.requireNonNull(score));
        return new Score(terms.greatest(), Lists.map(terms.terms(), planned.encoded()::variableOf));
    }

    CodeValues scoreValues() {
        return planned.encoded().valuesOf(Objects.requireNonNull(score));
    }

    /** Returns the table that a factor is read from: the first for a constant, and one past the last for the score. */
    int tableOf(Expr factor) {
        if (Terms.isTerm(factor)) {
            return Lists.map(join.sources(), Source::id).indexOf(Terms.sourceOf(factor));
        }
        return Terms.isConstant(factor) ? 0 : reduced.tables().size();
    }

    void moveTo(int table, int row) {
        current[table] = table < reduced.tables().size() ? reduced.rows().get(table)[row] : row - 1;
    }

    Cell cell(Expr factor) {
        int table = tableOf(factor);
        if (score == null || table < reduced.tables().size()) {
            return loaded.compile(
                            List.of(factor), ColumnCells.at(planned.encoded().selections(), current))
                    .get(0);
        }
        return Cells.compile(
                factor, part -> part.equals(score) ? scoreValues().cell(part.type(), current, table) : null);
    }

    TermRange range(Expr factor) {
        return context.cachedFrom(
                planned,
                factor,
                TermRange.class,
                reading -> new Sized<>(read(factor, reading.memory()), BYTES_PER_NOTE));
    }

    private TermRange read(Expr factor, Budget budget) {
        if (Terms.isConstant(factor)) {
            return TermRange.of(cell(factor), 1, row -> {}, budget);
        }
        int table = tableOf(factor);
        int count = table < reduced.tables().size()
                ? reduced.rows().get(table).length
                : scoreValues().size() + 1;
        return TermRange.of(cell(factor), count, row -> moveTo(table, row), budget);
    }

    /** Returns what builds the partials of the groups, or null if those on the way to them are too many. */
    @Nullable
    Function<Reservation, Partials> partials(BiPredicate<MergeOrder.Merge, MergeOrder.Merge> allowed) {
        MergeOrder.Merge merge = order.all(groups, allowed);
        return reduced.affords(merge.sizeBelow()) ? memory -> Partials.of(merge, reduced.tables(), memory) : null;
    }

    /** Sums over the answers of each case in turn. */
    long[] sum(Partials partials, Semiring ring, Partials.RowFactors factors, Budget budget) {
        int size = partials.entries().rowCount();
        long[] sums = null;
        for (long left = reduced.allCases(); left != 0; left &= left - 1) {
            long bit = Long.lowestOneBit(left);
            long[] ofCase = partials.sum(
                    ring,
                    (table, row, factor) -> {
                        moveTo(table, row);
                        return (table == reduced.tables().size()
                                        || (reduced.cases().get(table)[row] & bit) != 0)
                                && factors.read(table, row, factor);
                    },
                    budget);
            if (sums == null) {
                sums = ofCase;
            } else {
                ring.addAll(sums, ofCase, ring.one(), size, budget);
                Allocate.free(budget, ofCase);
            }
        }
        return sums != null ? sums : ring.zeros(size, budget);
    }

    /** Counts the answers of each entry in which none of some factors is NULL. */
    IntFunction<BigInteger> count(Partials partials, List<Expr> factors, Budget budget) {
        WideIntegers ring = WideIntegers.ofBits(reduced.countBits());
        long[] counts = sum(partials, ring, product(ring, factors, List.of()), budget);
        return entry -> ring.get(counts, entry);
    }

    /** Returns each row's share in the product of the factors at some places, unless one of its factors is NULL. */
    Partials.RowFactors product(WideIntegers ring, List<Expr> factors, List<Integer> places) {
        Cell[] cells = factors.stream().map(this::cell).toArray(Cell[]::new);
        TermRange[] ranges = factors.stream().map(this::range).toArray(TermRange[]::new);
        int[] tables = factors.stream().mapToInt(this::tableOf).toArray();
        int[] powers = IntStream.range(0, cells.length)
                .map(i -> Collections.frequency(places, i))
                .toArray();
        long[] numerator = new long[ring.width()];
        return (table, row, product) -> {
            ring.set(product, 1, 0);
            for (int i = 0; i < cells.length; i++) {
                if (tables[i] == table && (powers[i] > 0 || ranges[i].hasNull()) && !cells[i].evaluate()) {
                    return false;
                }
                for (int power = 0; tables[i] == table && power < powers[i]; power++) {
                    ranges[i].readNumerator(cells[i], ring, numerator);
                    ring.multiply(product, numerator, 0);
                }
            }
            return true;
        };
    }

    /** Makes the groups that have answers, and returns the entry of each. */
    int[] makeGroups(Partials partials, GroupTable table, Budget budget) {
        Atom entries = partials.entries();
        // With one case, every row that is left has an answer, and so has every entry.
        IntFunction<BigInteger> counts =
                Long.bitCount(reduced.allCases()) > 1 ? count(partials, List.of(), budget) : entry -> BigInteger.ONE;
        EncodedJoin encoded = planned.encoded();
        int[] codes = new int[groups.size()];
        List<Cell> keys = Lists.map(
                groupBy,
                key -> Terms.isTerm(key)
                        ? encoded.valuesOf(key).cell(key.type(), codes, groups.indexOf(encoded.variableOf(key)))
                        : cell(key));
        GroupTable.Intake intake = table.intake(keys, List.of(), this::cell, context.memory());
        List<int[]> columns = Lists.map(groups, entries::column);
        int[] entryOfGroup = Allocate.ints(budget, Math.max(1, entries.rowCount()));
        Arrays.fill(entryOfGroup, -1);
        for (int entry = 0; entry < entries.rowCount(); entry++) {
            if (entry % Parallel.CHUNK == 0) {
                budget.checkpoint();
            }
            for (int i = 0; i < codes.length; i++) {
                codes[i] = columns.get(i)[entry] - 1;
            }
            if (counts.apply(entry).signum() > 0) {
                entryOfGroup[intake.group()] = entry;
            }
        }
        return entryOfGroup;
    }
}
