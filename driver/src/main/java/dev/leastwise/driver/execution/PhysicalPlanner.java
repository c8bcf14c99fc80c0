package dev.leastwise.driver.execution;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.MaterializedRows;
import dev.leastwise.driver.execution.context.OpenRows;
import dev.leastwise.driver.execution.cursor.Span;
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
import dev.leastwise.driver.plan.ScoreTerms;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.engine.Access;
import java.math.BigInteger;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Chooses the steps for a plan that the rules have gathered. It reads no data. */
public final class PhysicalPlanner {
    static final Span ALL_ROWS = new Span(BigInteger.ZERO, null);
    static final String NOT_A_SCORE = "is not a LEAST or GREATEST of expressions over one table each";

    private PhysicalPlanner() {}

    /**
     * Returns the step that opens the rows of a query.
     *
     * @param whole whether the caller will visit them all
     */
    public static Step<OpenRows> rows(Project query, boolean whole) {
        return rows(query, ALL_ROWS, whole);
    }

    static Step<OpenRows> rows(Project query, Span wanted, boolean whole) {
        return isEmpty(query.input())
                ? empty(query.outputs())
                : withSubqueries(query, resolved -> rows(resolved.input(), resolved.outputs(), wanted, whole));
    }

    /** Plans a block once its large tables are filtered and its subqueries have their values. */
    private static <T> Step<T> withSubqueries(LogicalPlan.Query query, Function<LogicalPlan.Query, Step<T>> choose) {
        return EarlyFilterStep.around(query, filtered -> new ConstantSubqueries(filtered).around(choose));
    }

    /** Returns the step that stores the rows of a subquery. */
    static Step<MaterializedRows> stored(LogicalPlan.Query query) {
        return query instanceof Project project
                ? new AggregateStep.Store(rows(project, true), project.outputs().size())
                : withSubqueries(query, resolved -> AggregatePlanner.plan((LogicalPlan.Aggregate) resolved));
    }

    /** Returns the step that gives {@code outputs} for each row of a block. */
    static Step<OpenRows> rows(LogicalPlan plan, List<Expr> outputs, boolean whole) {
        return rows(plan, outputs, ALL_ROWS, whole);
    }

    /** Takes the positions that a LIMIT above will keep. It is a hint, since a window between may read any row. */
    static Step<OpenRows> rows(LogicalPlan plan, List<Expr> outputs, Span wanted, boolean whole) {
        if (isEmpty(plan)) {
            return empty(outputs);
        } else if (plan instanceof Limit limit) {
            BigInteger end = limit.count() == null ? null : limit.offset().add(limit.count());
            Span kept = new Span(limit.offset(), end);
            boolean all = whole && end == null;
            return limit.input() instanceof RankedJoin sorted
                    ? FirstPageStep.of(sorted, kept, (join, page) -> page(join, outputs, page, all))
                    : page(limit.input(), outputs, kept, all);
        } else if (plan instanceof Window window) {
            return WindowStep.plan(window, outputs, wanted, whole);
        }
        RankedJoin join = (RankedJoin) plan;
        if (!join.order().isEmpty() && join.order().get(0).expr() instanceof Expr.Random random) {
            return new RowStep.Shuffled(rows(join.withOrder(List.of()), outputs, true), random.seed());
        } else if (join.sources().isEmpty()) {
            return new RowStep.Compute(new RowStep.Constant(List.of(), 1), List.of(), join.where(), outputs);
        } else if (UnionStep.suits(join, outputs)) {
            return new UnionStep(join, outputs, wanted, whole);
        } else if (join.distinct() != null && UnionStep.unionOf(join) != null && Plans.multipliesRows(join)) {
            return grouped(join, join.distinct(), outputs, whole);
        }
        Step<OpenRows> special = PipedSubquery.plan(join, outputs, whole);
        special = special != null ? special : Keyset.plan(join, outputs, whole);
        if (special != null) {
            return special;
        }
        // A glance at one table streams it, which skips the same rows.
        return join.sources().size() == 1 && join.order().isEmpty() && join.distinct() == null && !whole
                ? fromTables(join, outputs, wanted, whole)
                : NarrowingStep.toFilters(join, narrowed -> fromTables(narrowed, outputs, wanted, whole));
    }

    private static Step<OpenRows> page(LogicalPlan plan, List<Expr> outputs, Span page, boolean whole) {
        return new RowStep.Slice(rows(plan, outputs, page, whole).forPage(page), List.of(page));
    }

    /** A client's probe, such as {@code WHERE 1 = 0}, reads nothing. */
    private static boolean isEmpty(LogicalPlan plan) {
        if (plan instanceof RankedJoin join) {
            return Exprs.neverHold(join.where());
        }
        return (plan instanceof Limit limit && BigInteger.ZERO.equals(limit.count()))
                || isEmpty(plan.inputs().get(0));
    }

    private static Step<OpenRows> empty(List<Expr> outputs) {
        return new RowStep.Constant(Lists.map(outputs, Expr::type), 0);
    }

    /** Serves a join, or one table, from sources that are files or are stored. */
    static Step<OpenRows> fromTables(RankedJoin join, List<Expr> outputs, boolean whole) {
        return fromTables(join, outputs, ALL_ROWS, whole);
    }

    private static Step<OpenRows> fromTables(RankedJoin given, List<Expr> outputs, Span wanted, boolean whole) {
        RankedJoin join = given.withOrder(Lists.filter(given.order(), key -> !Terms.isConstant(key.expr())));
        if (join.sources().size() == 1 && join.order().isEmpty() && join.distinct() == null) {
            return storing(join, outputs, table(join.sources().get(0), join.where(), outputs, whole));
        }
        RankedJoin indexed = join;
        Supplier<Step<OpenRows>> ifTwoZeros = null;
        List<Expr> keys = join.distinct();
        if (keys != null) {
            List<Expr> terms = Lists.distinct(Lists.filter(keys, Terms::isTerm));
            if (!keys.stream().allMatch(key -> Terms.isFunctionOf(key, terms))) {
                return grouped(join, keys, outputs, whole);
            } else if (Terms.showSignOfZero(Lists.filter(keys, key -> !Terms.isTerm(key)))) {
                ifTwoZeros = () -> grouped(join, keys, outputs, whole);
            }
            indexed = join.withDistinct(terms);
        }
        Supplier<Step<OpenRows>> ifAValueFails = null;
        for (OrderKey key : join.order()) {
            if (ScoreTerms.of(key.expr()) == null) {
                return ifTwoZeros == null
                        ? storing(
                                join,
                                outputs,
                                new FirstRowsStep(indexed, join.order().indexOf(key), outputs, wanted, whole))
                        : sortedAfterwards(join, key, NOT_A_SCORE, outputs);
            } else if (ifAValueFails == null && !Terms.isTerm(key.expr()) && !(key.expr() instanceof Expr.Extreme)) {
                ifAValueFails =
                        () -> sortedAfterwards(join, key, "fails on some argument of its LEAST or GREATEST", outputs);
            }
        }
        return storing(join, outputs, new JoinStep(indexed, outputs, ifTwoZeros, ifAValueFails, null));
    }

    private static Step<OpenRows> table(Source source, List<Expr> where, List<Expr> outputs, boolean whole) {
        StreamStep stream = source instanceof Source.Scan scan
                        && !Exprs.any(Lists.concat(where, outputs), Expr.Exists.class::isInstance)
                ? new StreamStep(scan, where, outputs, whole)
                : null;
        return new TableStep(source, where, outputs, stream);
    }

    /** Gives a step its stored subqueries, and says which of them are dear to store. */
    static <T> Step<T> storing(RankedJoin join, List<Expr> outputs, Step<T> step) {
        Step<T> result = new StoredSubqueries.Using<>(new StoredSubqueries(join, outputs), step);
        for (int slot = join.sources().size() - 1; slot >= 0; slot--) {
            Source source = join.sources().get(slot);
            // A subquery without a name stands for a step of ours, which has said why it is there.
            if (source instanceof Source.Union union
                    && union.padded()
                    && !Plans.multipliesRows(union.branches().get(0))
                    && Plans.multipliesRows(union)) {
                result = new Step.Slower<>(
                        Access.MATERIALIZED,
                        "the keys of the outer join to " + source.alias()
                                + " come from a join or a subquery, so all that it has are stored",
                        "Take them from one table, or filter the tables.",
                        result);
            } else if (!source.alias().isEmpty() && Plans.multipliesRows(source)) {
                result = new Step.Slower<>(
                        Access.MATERIALIZED,
                        "the subquery " + new ExprText(join.sources()).alias(source.id())
                                + " cannot be merged into the query around it, so its rows are stored",
                        "Filter it inside, or give it a LIMIT.",
                        result);
            }
        }
        return result;
    }

    /** Serves DISTINCT as a GROUP BY. */
    private static Step<OpenRows> grouped(RankedJoin join, List<Expr> keys, List<Expr> outputs, boolean whole) {
        RankedJoin rows = new RankedJoin(join.sources(), join.where());
        return over(new LogicalPlan.Aggregate(rows, Lists.distinct(keys), List.of()), join.order(), outputs, whole);
    }

    /** Stores the outputs and the sort keys, and sorts that table. */
    static Step<OpenRows> sortedAfterwards(RankedJoin join, OrderKey obstacle, String why, List<Expr> outputs) {
        List<Expr> columns = Lists.distinct(Lists.concat(outputs, OrderKey.exprs(join.order())));
        return new Step.Slower<>(
                Access.MATERIALIZED,
                "the sort key " + new ExprText(join.sources()).of(obstacle.expr()) + " " + why
                        + ", so the rows are stored and sorted",
                "Order by a LEAST or GREATEST, or filter the tables.",
                over(new Project(join.withOrder(List.of()), columns), join.order(), outputs, true));
    }

    /** Returns an order and some outputs, read from the stored rows of a query whose outputs determine them. */
    static Step<OpenRows> over(LogicalPlan.Query stored, List<OrderKey> order, List<Expr> outputs, boolean whole) {
        Source.Subquery table = Source.Subquery.unnamed(0, stored);
        UnaryOperator<Expr> outward = table.outward();
        RankedJoin sorted = new RankedJoin(List.of(table), List.of(), null, OrderKey.map(order, outward));
        return fromTables(sorted, Lists.map(outputs, outward), whole);
    }
}
