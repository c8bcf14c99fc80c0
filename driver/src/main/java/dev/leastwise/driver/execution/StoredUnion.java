package dev.leastwise.driver.execution;

import dev.leastwise.driver.cache.Sized;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.CacheKey;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Findings;
import dev.leastwise.driver.execution.context.MaterializedRows;
import dev.leastwise.driver.execution.context.Note;
import dev.leastwise.driver.execution.context.StoredTable;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan.Project;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Source;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A union as one longer table. Like those of a file, its columns are made only when they are read, so that the plan, and
 * with it the index, need not depend on which are shown.
 */
record StoredUnion(Source.Union union) implements StoredTable {
    @Override
    public List<Column> columns(int[] wanted, Context context) {
        List<CacheKey<Column>> keys = Arrays.stream(wanted)
                .mapToObj(column -> new CacheKey<>(Column.class, union, List.of(column)))
                .toList();
        return context.cachedEach(keys, (missing, building) -> {
            List<Integer> columns = Lists.map(missing, index -> wanted[index]);
            List<MaterializedRows> parts = Lists.filter(parts(columns, building), part -> part.rowCount() > 0);
            return IntStream.range(0, columns.size())
                    .mapToObj(i -> {
                        Column column = Columns.concat(
                                union.column(columns.get(i)).type(),
                                Lists.map(parts, part -> part.columns().get(i)),
                                building.memory());
                        return new Sized<>(column, column.bytes());
                    })
                    .toList();
        });
    }

    @Override
    public int rowCount(Context context) {
        return context.cached(
                new CacheKey<>(Integer.class, union),
                building -> new Sized<>(
                        Limits.checkRows(
                                parts(List.of(), building).stream()
                                        .mapToLong(MaterializedRows::rowCount)
                                        .sum(),
                                "A union"),
                        0));
    }

    private List<MaterializedRows> parts(List<Integer> columns, Context context) {
        return Lists.map(
                union.branches(),
                branch -> step(branch, columns).prepare(context.running()).run());
    }

    /** The joins that find the padding are not the user's, so only their costs are told. */
    @Override
    public Findings findings(Context context) {
        return context.findingsOf(union, preparing -> {
            List<Integer> all =
                    IntStream.range(0, union.fields().size()).boxed().toList();
            Findings findings = Findings.NONE;
            for (Project branch : union.branches()) {
                findings = findings.and(step(branch, all).prepare(preparing).findings());
            }
            return union.padded() ? new Findings(List.copyOf(findings.all(Note.Fallback.class))) : findings;
        });
    }

    private static Step<MaterializedRows> step(Project branch, List<Integer> columns) {
        Project plain = overOneTable(branch);
        return new ConstantSubqueries(new Project(plain.input(), Lists.map(columns, plain.outputs()::get)))
                .around(resolved -> {
                    RankedJoin table = (RankedJoin) resolved.input();
                    return PhysicalPlanner.storing(
                            table,
                            resolved.outputs(),
                            new TableStep.Whole(table.sources().get(0), table.where(), resolved.outputs()));
                });
    }

    /** Puts all but the constants of a branch in a subquery, unless it only filters one table. */
    private static Project overOneTable(Project branch) {
        if (branch.input() instanceof RankedJoin join
                && join.sources().size() == 1
                && join.distinct() == null
                && join.order().isEmpty()) {
            return branch;
        }
        Source.Subquery rows = Source.Subquery.unnamed(
                0, new Project(branch.input(), Exprs.largestParts(branch.outputs(), output -> true)));
        return new Project(new RankedJoin(List.of(rows), List.of()), Lists.map(branch.outputs(), rows.outward()));
    }
}
