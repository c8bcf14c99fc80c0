package dev.leastwise.driver.execution;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.OpenRows;
import dev.leastwise.driver.execution.context.Rebind;
import dev.leastwise.driver.execution.cursor.Span;
import dev.leastwise.driver.execution.ranked.ThresholdSearch;
import dev.leastwise.driver.expr.Coercion;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.ExprText;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.Limit;
import dev.leastwise.driver.plan.LogicalPlan.Project;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.LogicalPlan.Window;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.driver.plan.WindowFunction;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Access;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Serves a query over one subquery that could not be merged, from that subquery's cursor. A filter on its ROW_NUMBER, or on another column that never falls, becomes a slice, and nothing is stored unless the query sorts.
 */
final class PipedSubquery {
    private final RankedJoin join;
    private final Source.Subquery source;
    private final Project inner;

    private final @Nullable Window window;

    /** The column that is the inner position plus a constant, if there is one. */
    private final @Nullable Expr position;

    private final List<Expr> slicing = new ArrayList<>();
    private final List<Expr> rest = new ArrayList<>();

    private PipedSubquery(RankedJoin join, Source.Subquery source, Project inner) {
        this.join = join;
        this.source = source;
        this.inner = inner;
        LogicalPlan numbered = inner.input() instanceof Limit limit ? limit.input() : inner.input();
        this.window = numbered instanceof Window found ? found : null;
        int column = window == null
                ? -1
                : Lists.map(inner.outputs(), window::isPosition).indexOf(true);
        this.position = column < 0 ? null : source.column(column);
        for (Expr condition : join.where()) {
            (position != null && ThresholdSearch.canSearch(condition, position) ? slicing : rest).add(condition);
        }
    }

    /** Returns null unless the join is of one subquery, which need not be stored as it is. */
    static @Nullable Step<OpenRows> plan(RankedJoin join, List<Expr> outputs, boolean whole) {
        return join.sources().size() == 1
                        && join.sources().get(0) instanceof Source.Subquery source
                        && source.query() instanceof Project inner
                ? new PipedSubquery(join, source, inner).plan(outputs, whole)
                : null;
    }

    private @Nullable Step<OpenRows> plan(List<Expr> outputs, boolean whole) {
        List<OrderKey> order = join.order();
        boolean byPosition = !order.isEmpty() && order.get(0).expr().equals(position);
        if (join.distinct() != null
                || (!order.isEmpty() && !byPosition && !isSortedAlready())
                || (window != null && WindowStep.isWorthStoring(window))
                || Exprs.any(
                        Lists.concat(outputs, join.exprs()),
                        part -> part instanceof Expr.Exists && !Terms.isConstant(part))) {
            return stored(outputs, whole);
        }
        List<Span> spans = position == null || slicing.isEmpty() ? null : spans(position);
        List<Expr> tested = new ArrayList<>(spans == null ? join.where() : rest);
        Step<OpenRows> rows = RowStep.Independent.of(inner, whole && spans == null);
        rows = spans == null ? rows : new RowStep.Slice(rows, spans);
        List<Expr> sought = List.of();
        for (Expr column : Plans.multipliesRows(inner) ? source.columns() : List.<Expr>of()) {
            List<Expr> bounds = neverFalls(column)
                    ? Lists.filter(
                            tested,
                            condition -> ThresholdSearch.canSearch(condition, column) && !Exprs.canFail(condition))
                    : List.of();
            rows = bounds.isEmpty() ? rows : within(rows, column, bounds);
            sought = Lists.concat(sought, bounds);
        }
        tested.removeAll(sought);
        rows = byPosition && order.get(0).descending() ? new RowStep.Reverse(rows) : rows;
        rows = new RowStep.Compute(rows, source.columns(), tested, outputs);
        return tested.isEmpty() || !Plans.multipliesRows(inner)
                ? rows
                : new Step.Slower<>(
                        Access.SCAN,
                        new ExprText(join.sources()).of(Typing.and(tested)) + " is tested on each row of the subquery",
                        "Move the condition inside it, or filter its ROW_NUMBER by a range.",
                        rows);
    }

    /** Returns whether the rows of a window over a join are in the order that is asked for, and so need not be stored. */
    private boolean isSortedAlready() {
        if (window == null || !Plans.multipliesRows(inner)) {
            return false;
        }
        List<OrderKey> wanted = OrderKey.map(join.order(), source.inward());
        int partition = window.partition().size();
        boolean byNumber = wanted.size() > partition
                && !wanted.get(partition).descending()
                && isRowNumber(window.functionOf(wanted.get(partition).expr()));
        List<OrderKey> keys = byNumber ? wanted.subList(0, partition) : wanted;
        return keys.size() <= window.sortKeys().size()
                && keys.equals(window.sortKeys().subList(0, keys.size()));
    }

    private static boolean isRowNumber(@Nullable WindowFunction function) {
        return function != null && function.kind() == WindowFunction.Kind.ROW_NUMBER;
    }

    private boolean neverFalls(Expr column) {
        WindowFunction function = window == null || !window.partition().isEmpty()
                ? null
                : window.functionOf(source.inward().apply(column));
        return function != null
                && (function.kind().isRank()
                        || (function.kind() == WindowFunction.Kind.NTILE
                                && Coercion.valueOf(function.arguments().get(0)) instanceof Long tiles
                                && tiles > 0));
    }

    /** Keeps the rows in which such a column meets some comparisons with constants, by searching it. */
    private Step<OpenRows> within(Step<OpenRows> rows, Expr column, List<Expr> bounds) {
        return new RowStep.Seek(
                rows,
                cursor -> {
                    ThresholdSearch search = new ThresholdSearch(
                            column, cursor.cell(source.columns().indexOf(column)), cursor::seek);
                    BigInteger size = cursor.count();
                    return spans(search.searchFromStart(Typing.and(bounds), size), size);
                },
                () -> rows);
    }

    /** Stores no more than the slice that the query keeps. */
    private @Nullable Step<OpenRows> stored(List<Expr> outputs, boolean whole) {
        if (!slicing.isEmpty()) {
            Project slice = new Project(new RankedJoin(List.of(source), slicing), source.columns());
            Source table = new Source.Subquery(source.id(), source.alias(), slice, source.fields(), source.shared());
            return PhysicalPlanner.fromTables(
                    new RankedJoin(List.of(table), rest, join.distinct(), join.order()), outputs, whole);
        }
        return source.alias().isEmpty() && Plans.multipliesRows(inner)
                ? new Step.Slower<>(
                        Access.MATERIALIZED,
                        "a window takes the rows in one order and the query needs them in another, so they are stored",
                        "List them in the order of the window, or take a range of its ROW_NUMBER first.",
                        PhysicalPlanner.fromTables(join, outputs, whole))
                : null;
    }

    /** Returns the inner positions that pass, or null if the conditions cannot be evaluated everywhere. */
    private @Nullable List<Span> spans(Expr position) {
        SqlType type = position.type();
        BigInteger offset = inner.input() instanceof Limit limit ? limit.offset() : BigInteger.ZERO;
        BigInteger first = offset.add(BigInteger.ONE);
        BigInteger largest = type.storage() == SqlType.Storage.LONG
                ? BigInteger.valueOf(Long.MAX_VALUE)
                : BigInteger.TEN.pow(type.precision()).subtract(BigInteger.ONE);
        BigInteger size = largest.subtract(offset).max(BigInteger.ZERO);
        BigInteger[] number = {first};
        Cell value = new Cell(type) {
            @Override
            public boolean evaluate() {
                return set(Rebind.storedCount(number[0], type));
            }
        };
        // Only EXPLAIN leaves a subquery in place, and any value will do for it.
        Expr predicate = Exprs.replace(
                Typing.and(slicing), part -> part instanceof Expr.Nested ? new Expr.Literal(null, part.type()) : null);
        List<BigInteger> bounds =
                new ThresholdSearch(position, value, index -> number[0] = first.add(index)).search(predicate, size);
        return bounds == null ? null : spans(bounds, size);
    }

    private static List<Span> spans(List<BigInteger> bounds, BigInteger size) {
        List<Span> spans = new ArrayList<>();
        for (int i = 0; i < bounds.size(); i += 2) {
            spans.add(new Span(bounds.get(i), bounds.get(i + 1).equals(size) ? null : bounds.get(i + 1)));
        }
        return spans;
    }
}
