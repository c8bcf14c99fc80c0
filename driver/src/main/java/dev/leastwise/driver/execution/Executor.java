package dev.leastwise.driver.execution;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.execution.aggregate.Aggregation;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.MaterializedRows;
import dev.leastwise.driver.execution.context.Note;
import dev.leastwise.driver.execution.context.OpenRows;
import dev.leastwise.driver.execution.context.Runner;
import dev.leastwise.driver.execution.cursor.AnswerCursor;
import dev.leastwise.driver.execution.cursor.ListCursor;
import dev.leastwise.driver.execution.cursor.PermutedCursor;
import dev.leastwise.driver.execution.cursor.RowCursor;
import dev.leastwise.driver.execution.cursor.SliceCursor;
import dev.leastwise.driver.execution.cursor.Span;
import dev.leastwise.driver.execution.ranked.JoinIndex;
import dev.leastwise.driver.execution.ranked.JoinIndexCache;
import dev.leastwise.driver.execution.ranked.JoinSpec;
import dev.leastwise.driver.execution.ranked.LoadedColumns;
import dev.leastwise.driver.execution.ranked.ScoreTerms;
import dev.leastwise.driver.execution.ranked.Terms;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.ExprText;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Select;
import dev.leastwise.driver.plan.Selects;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.engine.Access;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Opens the rows of a query. Each clause that the engine does not take is peeled off, by rewriting the query into one
 * around a simpler one, until a plain join or a single table is left.
 */
public final class Executor implements Runner {
    public static final Executor INSTANCE = new Executor();

    private Executor() {}

    /** Opens the rows of {@code select} for a caller that may want only a few. */
    public OpenRows open(Select select, Context context) {
        return open(select, false, context);
    }

    @Override
    public OpenRows openWhole(Select select, Context context) {
        return open(select, true, context);
    }

    @Override
    public BigInteger count(List<Source> sources, List<Expr> where, Context context) {
        if (sources.size() > 1 && !isImpossible(where)) {
            return JoinIndexCache.openToCount(JoinSpec.rankedBy(sources, where, null), context)
                    .answers()
                    .count(context.memory());
        }
        try (RowCursor cursor =
                openWhole(Selects.plain(sources, where, List.of()), context).cursor()) {
            context.report().proceed();
            return cursor.count();
        }
    }

    @Override
    public MaterializedRows compute(Select select, Context context) {
        if (Aggregation.isCore(select)) {
            return Aggregation.compute(select, context);
        }
        try (OpenRows rows = openWhole(select, context)) {
            context.report().proceed();
            return MaterializedRows.collect(rows, select.outputs().size(), context.memory());
        }
    }

    /**
     * Opens the rows of {@code select}.
     *
     * @param whole whether the caller will visit them all
     */
    OpenRows open(Select select, boolean whole, Context context) {
        boolean oneGroup = select.grouped() && select.groupBy().isEmpty();
        if (BigInteger.ZERO.equals(select.limit())
                || isImpossible(select.having())
                || (isImpossible(select.where()) && !oneGroup)) {
            return new OpenRows(
                    new ListCursor(
                            Selects.outputs(select).stream().map(Expr::type).toList(), List.of()),
                    true);
        }
        if (ClosedSubqueries.occurIn(select)) {
            return open(ClosedSubqueries.resolve(select, context), whole, context);
        }
        if (select.grouped()) {
            return open(Rewrites.overGroups(select), whole, context);
        }
        if (select.offset().signum() == 0 && select.limit() == null) {
            return unpaged(select, whole, context);
        }
        BigInteger end = select.limit() == null ? null : select.offset().add(select.limit());
        return unpaged(Rewrites.unpaged(select), whole && end == null, context)
                .wrap(cursor -> new SliceCursor(cursor, List.of(new Span(select.offset(), end))));
    }

    private static boolean isImpossible(List<Expr> conditions) {
        for (Expr condition : conditions) {
            if (condition instanceof Expr.Literal && !condition.equals(Expr.Literal.TRUE)) {
                return true;
            }
        }
        return false;
    }

    private OpenRows unpaged(Select select, boolean whole, Context context) {
        Set<Expr.RowNumber> rowNumbers = Exprs.find(Selects.exprs(select), Expr.RowNumber.class);
        if (!rowNumbers.isEmpty()) {
            return RowNumbers.open(select, rowNumbers.iterator().next(), whole, context);
        }
        if (Selects.isShuffled(select)) {
            return open(Rewrites.inOrder(select, List.of()), true, context).wrap(cursor -> {
                context.report().proceed();
                return PermutedCursor.shuffled(cursor, context.seed());
            });
        }
        if (select.sources().isEmpty()) {
            return SingleTable.openNone(select, context);
        }
        if (select.sources().size() == 1) {
            OpenRows rows =
                    select.sources().get(0) instanceof Source.Derived derived && !Aggregation.isCore(derived.select())
                            ? Wrappers.open(select, derived, whole, context)
                            : null;
            if (rows != null) {
                return rows;
            }
            if (select.order().isEmpty() && !select.distinct()) {
                return SingleTable.open(select, whole, context);
            }
        }
        return join(select, whole, context);
    }

    private OpenRows join(Select select, boolean whole, Context context) {
        List<Expr> outputs = Selects.outputs(select);
        List<OrderKey> order = new ArrayList<>(select.order());
        order.removeIf(key -> Terms.isConstant(key.expr()));
        List<Expr> distinct = select.distinct() ? distinctTerms(outputs, order) : null;
        if (select.distinct() && distinct == null) {
            return open(Rewrites.distinctAsGroups(select), whole, context);
        }
        for (OrderKey key : order) {
            if (ScoreTerms.of(key.expr()) == null) {
                String why = "is not a LEAST or GREATEST of expressions over one table each";
                return sortStored(select, key, why, whole, context);
            }
        }
        try {
            return indexed(select, distinct, order, context);
        } catch (Failure failure) {
            // The index applies a function of a LEAST to every argument, also to those that are never the least.
            for (OrderKey key : order) {
                if (failure.state().isAboutAValue()
                        && !Terms.isTerm(key.expr())
                        && !(key.expr() instanceof Expr.Extreme)) {
                    try {
                        return sortStored(
                                select, key, "fails on some argument of its LEAST or GREATEST", whole, context);
                    } catch (Failure refusal) {
                        throw refusal.state() == SqlState.OUT_OF_MEMORY ? failure : refusal;
                    }
                }
            }
            throw failure;
        }
    }

    private OpenRows sortStored(Select select, OrderKey obstacle, String why, boolean whole, Context context) {
        String text = ExprText.of(obstacle.expr(), Selects.allSources(select.sources(), List.of(obstacle.expr())));
        context.report()
                .add(new Note.Fallback(
                        Access.MATERIALIZED,
                        "the sort key " + text + " " + why + ", so the rows are stored and sorted"));
        return join(Rewrites.sortedAfterwards(select), whole, context);
    }

    private static OpenRows indexed(
            Select select, @Nullable List<Expr> distinct, List<OrderKey> order, Context context) {
        List<Expr> outputs = Selects.outputs(select);
        Wrappers.reportStored(select.sources(), context);
        JoinIndexCache.Opened opened =
                JoinIndexCache.open(new JoinSpec(select.sources(), select.where(), distinct, order), outputs, context);
        LoadedColumns inputs = LoadedColumns.load(select.sources(), select.where(), outputs, context);
        JoinIndex join = opened.join();
        AnswerCursor cursor =
                new AnswerCursor(opened.answers(), join.countIsCheap(), join.selections(), context.memory());
        Expr score = order.isEmpty() ? null : order.get(0).expr();
        if (score == null || Terms.isTerm(score) || !outputs.contains(score)) {
            cursor.show(inputs.compile(outputs, cursor.columns()));
        } else {
            Cell scoreCell = cursor.firstSortKey(
                    reader -> inputs.compile(List.of(score), reader).get(0));
            List<Cell> cells = new ArrayList<>();
            for (Expr output : outputs) {
                cells.add(inputs.compile(output, cursor.columns(), score, scoreCell));
            }
            cursor.show(cells);
        }
        return new OpenRows(cursor, join.countIsCheap());
    }

    /** Returns the outputs that lie in one table, or null unless they settle the other outputs and the order. */
    private static @Nullable List<Expr> distinctTerms(List<Expr> outputs, List<OrderKey> order) {
        List<Expr> terms = outputs.stream().filter(Terms::isTerm).distinct().toList();
        List<Expr> settled = Selects.keys(order);
        settled.addAll(outputs);
        return settled.stream().allMatch(expr -> Terms.isFunctionOf(expr, terms)) ? terms : null;
    }
}
