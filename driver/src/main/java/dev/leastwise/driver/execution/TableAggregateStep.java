package dev.leastwise.driver.execution;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.execution.aggregate.PartialGroups;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Findings;
import dev.leastwise.driver.execution.context.MaterializedRows;
import dev.leastwise.driver.execution.context.Note;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.context.SourceLoader;
import dev.leastwise.driver.execution.scan.Pass;
import dev.leastwise.driver.execution.scan.ScannedColumns;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Source;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Aggregates one table in batches: from its files if those are large and can be split, and otherwise from memory. */
record TableAggregateStep(LogicalPlan.Aggregate query, Source source, List<Expr> where)
        implements Step<MaterializedRows> {
    /** Returns the step, or null if the query reads no column or more than the columns of one table. */
    static @Nullable TableAggregateStep of(LogicalPlan.Aggregate query) {
        RankedJoin join = (RankedJoin) query.input();
        List<Expr> read = Lists.concat(query.exprs(), join.where());
        boolean suits = join.sources().size() == 1
                && join.order().isEmpty()
                && join.distinct() == null
                && (join.sources().get(0) instanceof Source.Scan
                        || (join.sources().get(0) instanceof Source.Subquery subquery
                                && subquery.query() instanceof LogicalPlan.Aggregate))
                && !Exprs.neverHold(join.where())
                && Exprs.any(read, Expr.ColumnRef.class::isInstance)
                && !Exprs.any(read, Expr.Exists.class::isInstance);
        return suits ? new TableAggregateStep(query, join.sources().get(0), join.where()) : null;
    }

    @Override
    public Prepared<MaterializedRows> prepare(Context context) {
        List<Expr> read = Lists.concat(query.exprs(), where);
        if (!(source instanceof Source.Scan scan)) {
            return new Prepared<>(Findings.NONE, () -> fromMemory(read, context));
        }
        ScannedColumns columns = ScannedColumns.of(scan, read);
        boolean fits = scan.table().fileBytes() <= context.memory().memoryLimit();
        boolean loads = SourceLoader.isLoaded(scan.table(), columns.numbers(), context)
                || (fits && (columns.isAtHand(context) || !columns.isColumnar(context.memory())));
        return new Prepared<>(loads || fits ? Findings.NONE : Findings.of(new Note.Streamed()), () -> {
            MaterializedRows groups = context.ifItFits(
                    attempt -> loads ? fromMemory(read, attempt) : fromFiles(columns, true, attempt.memory()));
            return groups != null ? groups : fromFiles(columns, false, context.memory());
        });
    }

    private MaterializedRows fromMemory(List<Expr> read, Context context) {
        Map<Expr, Column> loaded = SourceLoader.load(List.of(source), read, context);
        List<Expr> inputs = List.copyOf(loaded.keySet());
        Pass pass =
                Pass.overColumns(inputs, Lists.map(inputs, input -> Objects.requireNonNull(loaded.get(input))), where);
        MaterializedRows groups =
                context.ifItFits(attempt -> PartialGroups.aggregate(query, pass, true, attempt.memory()));
        return groups != null ? groups : PartialGroups.aggregate(query, pass, false, context.memory());
    }

    private MaterializedRows fromFiles(ScannedColumns columns, boolean parallel, Work work) {
        columns.checkTypes(true, work);
        return PartialGroups.aggregate(
                query, Pass.overSegments(columns, columns.segments(where, work), where), parallel, work);
    }
}
