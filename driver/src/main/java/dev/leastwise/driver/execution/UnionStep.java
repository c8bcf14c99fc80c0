package dev.leastwise.driver.execution;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Findings;
import dev.leastwise.driver.execution.context.OpenRows;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.cursor.MergeCursor;
import dev.leastwise.driver.execution.cursor.Span;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan.Project;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.engine.Access;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A query over one union, from the cursors of its branches. The filter and the order go into each, so that each keeps its
 * index.
 *
 * @param join has the union as its only source, and no DISTINCT
 */
record UnionStep(RankedJoin join, List<Expr> outputs, Span wanted, boolean whole) implements Step<OpenRows> {
    /** Returns the union that is the only source of a join, or null. */
    static Source.@Nullable Union unionOf(RankedJoin join) {
        return join.sources().size() == 1 && join.sources().get(0) instanceof Source.Union union ? union : null;
    }

    /** Returns false if a union is better read as one longer table: to sort it, to join it, or if it only lists values. */
    static boolean suits(RankedJoin join, List<Expr> outputs) {
        Source.Union union = unionOf(join);
        return union != null
                && join.distinct() == null
                && (Plans.multipliesRows(union)
                        || (join.order().isEmpty()
                                && !Exprs.any(Lists.concat(join.where(), outputs), Expr.Exists.class::isInstance)
                                && union.branches().stream()
                                        .noneMatch(
                                                branch -> Plans.sources(branch).isEmpty())));
    }

    /**
     * Returns what a join over a union is for one branch.
     *
     * @param plain whether the result must be a join without DISTINCT or order
     */
    static Project into(Project branch, RankedJoin outer, List<Expr> outputs, boolean plain) {
        Source.Union union = Objects.requireNonNull(unionOf(outer));
        if (!(branch.input() instanceof RankedJoin join) || (plain && join.distinct() != null)) {
            if (outer.where().isEmpty() && outer.order().isEmpty() && !plain) {
                return new Project(branch.input(), Lists.map(outputs, union.inward(branch)));
            }
            Source table = new Source.Subquery(0, union.alias(), branch, union.fields(), true);
            return into(new Project(new RankedJoin(List.of(table), List.of()), table.columns()), outer, outputs, plain);
        }
        UnaryOperator<Expr> inward = union.inward(branch);
        List<Expr> where = new ArrayList<>(join.where());
        outer.where().forEach(condition -> where.addAll(Exprs.conjuncts(Typing.fold(inward.apply(condition)))));
        List<OrderKey> order = outer.order().isEmpty() && !plain
                ? join.order()
                : Lists.filter(
                        OrderKey.essential(OrderKey.map(outer.order(), inward)), key -> !Terms.isConstant(key.expr()));
        return new Project(join.withWhere(where).withOrder(order), Lists.map(outputs, inward));
    }

    @Override
    public Prepared<OpenRows> prepare(Context context) {
        List<Expr> columns = Lists.concat(outputs, OrderKey.exprs(join.order()));
        List<Prepared<OpenRows>> branches = new ArrayList<>();
        Findings findings = Findings.NONE;
        for (Project branch : Objects.requireNonNull(unionOf(join)).branches()) {
            Project query = into(branch, join, columns, false);
            branches.add(new RowStep.Independent(
                            query, PhysicalPlanner.rows(query, new Span(BigInteger.ZERO, wanted.to()), whole))
                    .prepare(context));
            findings = findings.and(branches.get(branches.size() - 1).findings());
        }
        Supplier<MergeCursor> byFirstKey =
                findings.access() != Access.SELECTION || join.order().size() < 2
                        ? null
                        : () -> (MergeCursor)
                                new UnionStep(join.withOrder(join.order().subList(0, 1)), List.of(), wanted, false)
                                        .prepare(context.running())
                                        .run()
                                        .cursor();
        return new Prepared<>(findings, () -> open(branches, byFirstKey, context));
    }

    private OpenRows open(
            List<Prepared<OpenRows>> branches, @Nullable Supplier<MergeCursor> byFirstKey, Context context) {
        List<OpenRows> opened = new ArrayList<>();
        try {
            branches.forEach(branch -> opened.add(branch.run()));
            return new OpenRows(
                    new MergeCursor(
                            Lists.map(opened, OpenRows::cursor),
                            outputs.size(),
                            join.order(),
                            byFirstKey,
                            context.memory()),
                    opened.stream().allMatch(OpenRows::countIsCheap));
        } catch (RuntimeException | Error e) {
            opened.forEach(OpenRows::close);
            throw e;
        }
    }
}
