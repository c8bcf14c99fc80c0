package dev.leastwise.driver.execution;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Note;
import dev.leastwise.driver.execution.context.OpenRows;
import dev.leastwise.driver.execution.context.Rebind;
import dev.leastwise.driver.execution.cursor.PermutedCursor;
import dev.leastwise.driver.execution.cursor.RowCursor;
import dev.leastwise.driver.execution.cursor.SliceCursor;
import dev.leastwise.driver.execution.cursor.Span;
import dev.leastwise.driver.execution.ranked.ThresholdSearch;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.ExprText;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Select;
import dev.leastwise.driver.plan.Selects;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Access;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Serves a query over one subquery that could not be flattened, from that subquery's cursor. A filter on its
 * ROW_NUMBER becomes a slice, and nothing is stored unless the wrapper sorts.
 */
final class Wrappers {
    private final Source.Derived source;
    private final Select inner;

    /** The column that is the inner position plus a constant, if there is one. */
    private final Expr.@Nullable ColumnRef position;

    private Wrappers(Source.Derived source) {
        this.source = source;
        this.inner = source.select();
        this.position = positionColumn(source);
    }

    /** Returns null if the subquery must be stored as it is. */
    static @Nullable OpenRows open(Select select, Source.Derived source, boolean whole, Context context) {
        return new Wrappers(source).open(select, whole, context);
    }

    /** Reports each subquery among {@code sources} that is dear to store. */
    static void reportStored(List<Source> sources, Context context) {
        for (Source source : sources) {
            // A subquery without a name stands for a step of ours, which has said why it is there.
            if (source instanceof Source.Derived derived
                    && !derived.alias().isEmpty()
                    && Selects.multipliesRows(derived.select())) {
                context.report()
                        .add(new Note.Fallback(
                                Access.MATERIALIZED,
                                "the subquery " + source.alias()
                                        + " cannot be merged into the query around it, so its rows" + " are stored"));
            }
        }
    }

    private static Expr.@Nullable ColumnRef positionColumn(Source.Derived source) {
        List<Expr> outputs = Selects.outputs(source.select());
        for (int i = 0; i < outputs.size(); i++) {
            if (outputs.get(i) instanceof Expr.RowNumber number && RowNumbers.keepsOrder(source.select(), number)) {
                return new Expr.ColumnRef(source.id(), i, number.type());
            }
        }
        return null;
    }

    private @Nullable OpenRows open(Select select, boolean whole, Context context) {
        List<Expr> slicing = new ArrayList<>();
        List<Expr> rest = new ArrayList<>();
        for (Expr condition : select.where()) {
            (position != null && ThresholdSearch.canSearch(condition, position) ? slicing : rest).add(condition);
        }
        List<OrderKey> order = select.order();
        boolean byPosition = !order.isEmpty() && order.get(0).expr().equals(position);
        if (select.distinct()
                || (!order.isEmpty() && !byPosition)
                || !Exprs.find(Selects.exprs(select), Expr.Exists.class).isEmpty()) {
            return storeSlice(select, slicing, rest, whole, context);
        }
        List<Span> spans = slicing.isEmpty() ? null : spans(Typing.and(slicing));
        if (spans == null) {
            rest.addAll(slicing);
        }
        if (!rest.isEmpty() && Selects.multipliesRows(inner)) {
            Expr tested = Typing.and(rest);
            context.report()
                    .add(new Note.Fallback(
                            Access.SCAN,
                            ExprText.of(tested, select.sources()) + " is tested on each row of the subquery"));
        }
        boolean reversed = byPosition && order.get(0).descending();
        OpenRows rows = Executor.INSTANCE
                .open(inner, whole && spans == null, context)
                .wrap(cursor -> {
                    context.report().proceed();
                    RowCursor sliced = spans == null ? cursor : new SliceCursor(cursor, spans);
                    return reversed ? PermutedCursor.reversed(sliced) : sliced;
                });
        return SingleTable.filterAndProject(rows, Expr.ColumnRef::column, rest, Selects.outputs(select), context);
    }

    /** Runs {@code select} over only the slice that it keeps, stored. Returns null if it keeps no slice. */
    private @Nullable OpenRows storeSlice(
            Select select, List<Expr> slicing, List<Expr> rest, boolean whole, Context context) {
        if (slicing.isEmpty()) {
            if (source.alias().isEmpty() && position != null && Selects.multipliesRows(inner)) {
                context.report()
                        .add(new Note.Fallback(
                                Access.MATERIALIZED,
                                "the rows are numbered in one order and listed in another, so they are stored"));
            }
            return null;
        }
        List<Expr> columns = new ArrayList<>();
        for (int i = 0; i < source.fields().size(); i++) {
            columns.add(
                    new Expr.ColumnRef(source.id(), i, source.fields().get(i).type()));
        }
        Source slice = new Source.Derived(
                source.id(), source.alias(), Selects.plain(List.of(source), slicing, columns), source.fields());
        return Executor.INSTANCE.open(
                Selects.ordered(List.of(slice), rest, Selects.outputs(select), select.distinct(), select.order()),
                whole,
                context);
    }

    /** Returns the inner positions at which {@code predicate} holds, or null if it cannot be evaluated everywhere. */
    private @Nullable List<Span> spans(Expr predicate) {
        SqlType type = Objects.requireNonNull(position).type();
        BigInteger first = inner.offset().add(BigInteger.ONE);
        BigInteger largest = type.storage() == SqlType.Storage.LONG
                ? BigInteger.valueOf(Long.MAX_VALUE)
                : BigInteger.TEN.pow(type.precision()).subtract(BigInteger.ONE);
        BigInteger size = largest.subtract(inner.offset()).max(BigInteger.ZERO);
        BigInteger[] number = {first};
        Cell value = new Cell(type) {
            @Override
            public boolean evaluate() {
                return set(Rebind.storedCount(number[0], type));
            }
        };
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
