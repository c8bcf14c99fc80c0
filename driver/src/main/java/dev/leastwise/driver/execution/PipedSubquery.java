package dev.leastwise.driver.execution;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.OpenRows;
import dev.leastwise.driver.execution.context.Rebind;
import dev.leastwise.driver.execution.cursor.Span;
import dev.leastwise.driver.execution.ranked.ThresholdSearch;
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
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Access;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Serves a query over one subquery that could not be merged, from that subquery's cursor. A filter on its ROW_NUMBER
 * becomes a slice, and nothing is stored unless the query sorts.
 */
final class PipedSubquery {
    private final RankedJoin join;
    private final Source.Subquery source;
    private final Project inner;

    /** The column that is the inner position plus a constant, if there is one. */
    private final @Nullable Expr position;

    private final List<Expr> slicing = new ArrayList<>();
    private final List<Expr> rest = new ArrayList<>();

    private PipedSubquery(RankedJoin join, Source.Subquery source, Project inner) {
        this.join = join;
        this.source = source;
        this.inner = inner;
        LogicalPlan numbered = inner.input() instanceof Limit limit ? limit.input() : inner.input();
        int column = numbered instanceof Window window ? inner.outputs().indexOf(window.rowNumber()) : -1;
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
                || (!order.isEmpty() && !byPosition)
                || Exprs.any(
                        Lists.concat(outputs, join.exprs()),
                        part -> part instanceof Expr.Exists && !Terms.isConstant(part))) {
            return stored(outputs, whole);
        }
        List<Span> spans = position == null || slicing.isEmpty() ? null : spans(position);
        List<Expr> tested = spans == null ? join.where() : rest;
        Step<OpenRows> rows = RowStep.Independent.of(inner, whole && spans == null);
        rows = spans == null ? rows : new RowStep.Slice(rows, spans);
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
                        "the rows are numbered in one order and listed in another, so they are stored",
                        "List them in the order of their numbers, or take a range of those first.",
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
        if (bounds == null) {
            return null;
        }
        List<Span> spans = new ArrayList<>();
        for (int i = 0; i < bounds.size(); i += 2) {
            spans.add(new Span(bounds.get(i), bounds.get(i + 1).equals(size) ? null : bounds.get(i + 1)));
        }
        return spans;
    }
}
