package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.ranked.CodeValues;
import dev.leastwise.driver.expr.Cells;
import dev.leastwise.driver.expr.value.Decimals;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.memory.Reservation;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Serves MIN and MAX through the join tree, of rising functions of one expression.
 *
 * @param inner a term, a score, or a sum of terms
 */
record ExtremumFeed(RankedJoin join, List<Expr> groupBy, Expr inner) implements Feed {
    /** Sums of 64 doubles below this are finite. */
    private static final BigDecimal LARGEST_DOUBLE = new BigDecimal("1e300");

    /**
     * How one end of {@code inner} is found, as a maximum.
     *
     * @param decode gives its stored form, from a sum other than 0
     */
    private record Search(Maxima ring, Partials.RowFactors factors, LongFunction<@Nullable Object> decode) {}

    /** Takes a MIN or a MAX, and returns null unless it may have this form. */
    static @Nullable ExtremumFeed of(RankedJoin join, List<Expr> groupBy, Expr.Aggregate aggregate) {
        Expr inner = aggregate.operand();
        while (!Terms.isTerm(inner) && Terms.risingOperand(inner) != null) {
            inner = Objects.requireNonNull(Terms.risingOperand(inner));
        }
        List<Expr> factors = Polynomial.factors(inner);
        if (factors == null || Terms.isConstant(inner)) {
            return null;
        }
        boolean ofTerms = factors.stream().allMatch(each -> Terms.isTerm(each) || Terms.isConstant(each));
        return ofTerms || isScore(inner) ? new ExtremumFeed(join, groupBy, inner) : null;
    }

    private static boolean isScore(Expr expr) {
        return Terms.isTerm(expr) || expr.equals(Terms.soleScore(List.of(expr)));
    }

    @Override
    public @Nullable Prepared<Consumer<GroupTable>> prepare(List<Expr.Aggregate> aggregates, Context context) {
        boolean isScore = isScore(inner);
        return TreeJoin.prepare(
                join, groupBy, isScore ? inner : null, isScore ? List.of() : List.of(inner), context, tree -> {
                    List<BitSet> additions = new ArrayList<>();
                    IntFunction<Search> search = isScore
                            ? ofScore(tree)
                            : Terms.isDouble(inner) ? ofDoubles(tree, additions) : ofIntegers(tree);
                    Function<Reservation, Partials> build = search == null
                            ? null
                            : tree.partials((left, right) -> addsAsWritten(left, right, additions));
                    return search == null || build == null
                            ? null
                            : groups ->
                                    feed(aggregates, tree, build, search, groups, new Reservation(context.memory()));
                });
    }

    private void feed(
            List<Expr.Aggregate> aggregates,
            TreeJoin tree,
            Function<Reservation, Partials> build,
            IntFunction<Search> bySign,
            GroupTable groups,
            Reservation memory) {
        Partials partials = build.apply(memory);
        int[] entries = tree.makeGroups(partials, groups, memory);
        for (Expr.Aggregate aggregate : aggregates) {
            Search search = bySign.apply(aggregate.function() == Expr.Aggregate.Function.MAX ? 1 : -1);
            long[] best = tree.sum(partials, search.ring, search.factors, memory);
            long[] current = {0};
            Cell end = new Cell(inner.type()) {
                @Override
                public boolean evaluate() {
                    return current[0] != 0 && set(search.decode.apply(current[0]));
                }
            };
            Cell value = Cells.compile(aggregate.operand(), part -> part.equals(inner) ? end : null);
            groups.define(aggregate, group -> {
                current[0] = entries[group] < 0 ? 0 : best[entries[group]];
                return value.stored();
            });
        }
    }

    private @Nullable IntFunction<Search> ofScore(TreeJoin tree) {
        CodeValues values = tree.scoreValues();
        Score score = tree.score();
        int[][][] columns = tree.reduced.tables().stream()
                .map(table -> score.variables().stream()
                        .filter(table.variables()::contains)
                        .map(table::column)
                        .toArray(int[][]::new))
                .toArray(int[][][]::new);
        int[] code = {0};
        Cell value = values.cell(inner.type(), code, 0);
        IntFunction<Search> bySign = sign -> {
            Maxima ring = score.greatest() == sign > 0 ? Maxima.OF_HIGHEST_RANKS : Maxima.OF_LOWEST_RANKS;
            IntUnaryOperator turned = rank -> sign > 0 || rank == 0 ? rank : values.size() + 1 - rank;
            return new Search(
                    ring,
                    (table, row, factor) -> {
                        factor[0] = Maxima.ofRank(0);
                        for (int[] codes : columns[table]) {
                            factor[0] = ring.product(factor[0], Maxima.ofRank(turned.applyAsInt(codes[row])));
                        }
                        return true;
                    },
                    best -> {
                        code[0] = turned.applyAsInt(Maxima.toRank(best)) - 1;
                        return value.stored();
                    });
        };
        return values.twoZeros() ? null : bySign;
    }

    /** Serves an exact sum in any form, if no product spans tables. */
    private @Nullable IntFunction<Search> ofIntegers(TreeJoin tree) {
        List<Expr> factors = Objects.requireNonNull(Polynomial.factors(inner));
        List<TermRange> ranges = Lists.map(factors, tree::range);
        Polynomial polynomial = Polynomial.of(inner, factors, ranges);
        if (polynomial == null || polynomial.bits(ranges) > Long.SIZE - 2) {
            return null;
        }
        List<List<Integer>> products = List.copyOf(polynomial.products().keySet());
        List<List<Integer>> tables = Lists.map(
                products, places -> Lists.distinct(Lists.map(places, place -> tree.tableOf(factors.get(place)))));
        int[] homes = tables.stream()
                .mapToInt(each -> each.isEmpty() ? 0 : each.get(0))
                .toArray();
        long[] coefficients = polynomial.products().values().stream()
                .mapToLong(BigInteger::longValue)
                .toArray();
        List<Partials.RowFactors> shares =
                Lists.map(products, places -> tree.product(new WideIntegers(1), factors, places));
        IntFunction<Search> bySign = sign -> new Search(
                Maxima.OF_INTEGER_SUMS,
                (table, row, factor) -> {
                    long sum = 0;
                    for (int i = 0; i < homes.length; i++) {
                        if (!shares.get(i).read(table, row, factor)) {
                            return false;
                        }
                        sum += homes[i] == table ? coefficients[i] * factor[0] : 0;
                    }
                    factor[0] = Maxima.ofInteger(sign * sum);
                    return true;
                },
                best -> {
                    BigDecimal value = polynomial.exact(
                            BigInteger.valueOf(sign * Maxima.toInteger(best)),
                            inner.type().scale());
                    return inner.type().storage() == SqlType.Storage.LONG ? (Object) Decimals.unscaled(value) : value;
                });
        return tables.stream().anyMatch(each -> each.size() > 1) ? null : bySign;
    }

    /**
     * Serves doubles that are added or subtracted, one term of each table. They must be rounded as SQL rounds them, so
     * this lists the tables of each of the {@code additions}, the last being the whole.
     */
    private @Nullable IntFunction<Search> ofDoubles(TreeJoin tree, List<BitSet> additions) {
        @Nullable Cell[] cells = new Cell[tree.reduced.tables().size()];
        int[] signs = new int[cells.length];
        IntFunction<Search> bySign = sign -> new Search(
                Maxima.OF_DOUBLE_SUMS,
                (table, row, factor) -> {
                    Cell cell = cells[table];
                    boolean present = cell == null || cell.evaluate();
                    factor[0] = Maxima.ofDouble(cell == null ? 0 : sign * signs[table] * cell.real);
                    return present;
                },
                // A sum is -0.0 only if a term is.
                best -> sign * Maxima.toDouble(best) + 0.0);
        return takeApart(inner, 1, tree, cells, signs, additions) == null ? null : bySign;
    }

    /** Notes the cell and the sign of each term of a sum, and returns their tables, or null if it is no such sum. */
    private static @Nullable BitSet takeApart(
            Expr sum, int sign, TreeJoin tree, @Nullable Cell[] cells, int[] signs, List<BitSet> additions) {
        BitSet tables = new BitSet();
        if (Terms.isTerm(sum)) {
            int table = tree.tableOf(sum);
            TermRange range = tree.range(sum);
            if (signs[table] != 0
                    || !range.isFinite()
                    || range.hasNegativeZero()
                    || range.high().max(range.low().negate()).compareTo(LARGEST_DOUBLE) > 0) {
                return null;
            }
            cells[table] = tree.cell(sum);
            signs[table] = sign;
            tables.set(table);
            return tables;
        }
        if (!(sum instanceof Expr.Call call
                && call.operands().size() == 2
                && Set.of("+", "-").contains(call.function()))) {
            return null;
        }
        for (int i = 0; i < 2; i++) {
            int own = i == 1 && call.function().equals("-") ? -sign : sign;
            BitSet part = takeApart(call.operands().get(i), own, tree, cells, signs, additions);
            if (part == null) {
                return null;
            }
            tables.or(part);
        }
        additions.add(tables);
        return tables;
    }

    /** Returns whether joining two merges adds nothing, or makes one of the additions, if there are any. */
    private static boolean addsAsWritten(MergeOrder.Merge left, MergeOrder.Merge right, List<BitSet> additions) {
        BitSet added = additions.isEmpty() ? new BitSet() : additions.get(additions.size() - 1);
        BitSet both = (BitSet) left.tables().clone();
        both.or(right.tables());
        both.and(added);
        return !left.tables().intersects(added) || !right.tables().intersects(added) || additions.contains(both);
    }
}
