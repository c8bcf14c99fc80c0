package dev.leastwise.driver.execution;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.OpenRows;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.cursor.Span;
import dev.leastwise.driver.execution.ranked.LeadingRows;
import dev.leastwise.driver.execution.window.WindowRows;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.LogicalPlan.Window;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.ScoreTerms;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.driver.plan.WindowFunction;
import dev.leastwise.engine.Access;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;

/** The rows of a window: the {@code columns} of its sorted input, and then its own. */
record WindowStep(Window window, Step<OpenRows> input, List<Expr> columns) implements Step<OpenRows> {
    /**
     * The first rows of each partition.
     *
     * @param ifAValueFails gives all the rows, for when a function in a sort key fails on an argument that may never count
     */
    record Leading(RankedJoin join, Window window, List<Expr> outputs, Supplier<Step<OpenRows>> ifAValueFails)
            implements Step<OpenRows> {
        @Override
        public Prepared<OpenRows> prepare(Context context) {
            Prepared<OpenRows> rows = Failure.unlessAValueFails(() -> LeadingRows.prepare(
                    join.withOrder(window.order()),
                    window.partition(),
                    Objects.requireNonNull(window.leading()),
                    outputs,
                    context));
            return rows != null ? rows : ifAValueFails.get().prepare(context);
        }
    }

    static Step<OpenRows> plan(Window window, List<Expr> outputs, Span wanted, boolean whole) {
        BitSet own = new BitSet();
        own.set(window.id());
        if (!whole && isWorthStoring(window)) {
            return PhysicalPlanner.over(
                    new LogicalPlan.Project(window, Lists.concat(Exprs.safeParts(outputs, own), window.columns())),
                    List.of(),
                    outputs,
                    false);
        }
        List<Expr> columns = Lists.distinct(Lists.concat(
                Exprs.largestParts(outputs, part -> !Exprs.sources(part).intersects(own)), WindowRows.reads(window)));
        Step<OpenRows> rows = new WindowStep(window, sorted(window, columns, wanted, whole), columns);
        for (WindowFunction function : Plans.multipliesRows(window) ? window.functions() : List.<WindowFunction>of()) {
            if (function.visitsRows() && !function.frame().isShort()) {
                rows = new Step.Slower<>(
                        Access.SCAN,
                        function.name() + "() OVER (...) visits the rows of the join that it covers",
                        "Give it a frame of a few ROWS, or aggregate the join first.",
                        rows);
            }
        }
        return new RowStep.Compute(rows, Lists.concat(columns, window.columns()), List.of(), outputs);
    }

    /** Returns whether the rows are few enough to store, and a jump among them would otherwise repeat work. */
    static boolean isWorthStoring(Window window) {
        return !Plans.multipliesRows(window)
                && (window.leading() != null || window.functions().stream().anyMatch(WindowFunction::visitsRows));
    }

    private static Step<OpenRows> sorted(Window window, List<Expr> columns, Span wanted, boolean whole) {
        RankedJoin join = (RankedJoin) window.input();
        Supplier<Step<OpenRows>> all = () -> PhysicalPlanner.rows(join, columns, wanted, whole);
        if (Exprs.neverHold(join.where()) || window.partition().isEmpty()) {
            return all.get();
        } else if (window.leading() != null && join.distinct() == null) {
            return PhysicalPlanner.storing(join, columns, new Leading(join, window, columns, all));
        }
        // The end of a partition may lie anywhere, so it is no use to find only the first rows.
        List<OrderKey> unserved =
                Lists.filter(join.order(), key -> !Terms.isConstant(key.expr()) && ScoreTerms.of(key.expr()) == null);
        return unserved.isEmpty()
                ? all.get()
                : PhysicalPlanner.sortedAfterwards(join, unserved.get(0), PhysicalPlanner.NOT_A_SCORE, columns);
    }

    @Override
    public Prepared<OpenRows> prepare(Context context) {
        Prepared<OpenRows> sorted = input.prepare(context);
        return new Prepared<>(
                sorted.findings(), () -> WindowRows.open(window, columns, sorted.work(), context.memory()));
    }
}
