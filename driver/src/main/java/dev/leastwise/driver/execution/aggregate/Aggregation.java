package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.cache.QueryMemory;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.MaterializedRows;
import dev.leastwise.driver.execution.context.Note;
import dev.leastwise.driver.execution.context.OpenRows;
import dev.leastwise.driver.execution.context.Rebind;
import dev.leastwise.driver.execution.ranked.EncodedJoin;
import dev.leastwise.driver.execution.ranked.JoinSpec;
import dev.leastwise.driver.execution.ranked.Terms;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.ExprText;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.Select;
import dev.leastwise.driver.plan.Selects;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.engine.Access;
import dev.leastwise.engine.Atom;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Computes the groups of a query with their aggregates. HAVING, order and paging are left to a query around it. */
public final class Aggregation {
    private Aggregation() {}

    /** Returns the query whose columns are the group keys of {@code select} and then its aggregates. */
    public static Select core(Select select) {
        Set<Expr> keys = new LinkedHashSet<>(select.groupBy());
        Set<Expr> columns = new LinkedHashSet<>(keys);
        columns.addAll(Exprs.find(Selects.exprs(select), Expr.Aggregate.class));
        return new Select(
                select.sources(),
                select.where(),
                true,
                List.copyOf(keys),
                List.of(),
                Selects.unlabelled(columns),
                false,
                List.of(),
                BigInteger.ZERO,
                null);
    }

    public static boolean isCore(Select select) {
        return select.grouped() && select.equals(core(select));
    }

    /** Computes a {@link #core} query. */
    public static MaterializedRows compute(Select select, Context context) {
        List<Expr.Aggregate> aggregates = List.copyOf(Exprs.find(Selects.outputs(select), Expr.Aggregate.class));
        if (select.groupBy().isEmpty() && aggregates.stream().allMatch(Aggregation::countsRows)) {
            return count(select, aggregates, context);
        }
        if (isDistinctCountsOfOneFile(select, aggregates)) {
            try {
                return count(select, aggregates, context);
            } catch (Failure failure) {
                // A file that cannot be loaded can still be streamed.
                if (failure.state() != SqlState.OUT_OF_MEMORY) {
                    throw failure;
                }
            }
        }
        if (select.sources().size() > 1 || isPercentilesOfOneFile(select, aggregates)) {
            MaterializedRows indexed = fromIndexes(select, aggregates, context);
            if (indexed != null) {
                return indexed;
            }
        }
        return scan(select, aggregates, context);
    }

    private static boolean countsRows(Expr.Aggregate aggregate) {
        return aggregate.function() == Expr.Aggregate.Function.COUNT
                && !aggregate.distinct()
                && aggregate.operand() instanceof Expr.Literal literal
                && literal.value() != null;
    }

    /** The encoder tells the values of a column apart in parallel, and in far less memory than a hash aggregate. */
    private static boolean isDistinctCountsOfOneFile(Select select, List<Expr.Aggregate> aggregates) {
        return isOneGroupOfOneFile(select)
                && aggregates.stream()
                        .allMatch(each -> countsRows(each)
                                || (each.function() == Expr.Aggregate.Function.COUNT
                                        && each.distinct()
                                        && Terms.isTerm(each.operand())));
    }

    private static boolean isOneGroupOfOneFile(Select select) {
        return select.sources().size() == 1
                && select.sources().get(0) instanceof Source.Stored
                && select.groupBy().isEmpty();
    }

    /** One table is aggregated by reading it, unless a sort is needed anyway. */
    private static boolean isPercentilesOfOneFile(Select select, List<Expr.Aggregate> aggregates) {
        return isOneGroupOfOneFile(select) && aggregates.stream().anyMatch(Quantiles::isPercentile);
    }

    private static MaterializedRows count(Select select, List<Expr.Aggregate> aggregates, Context context) {
        GroupTable groupTable = new GroupTable(List.of(), context.memory());
        for (Expr.Aggregate aggregate : aggregates) {
            BigInteger count = aggregate.distinct()
                    ? countValues(select, aggregate.operand(), context)
                    : context.runner().count(select.sources(), select.where(), context);
            groupTable.define(aggregate, group -> Rebind.storedCount(count, aggregate.type()));
        }
        return groupTable.finish(aggregates);
    }

    /** Returns how many distinct values other than NULL a term has. */
    private static BigInteger countValues(Select select, Expr term, Context context) {
        JoinSpec table = JoinSpec.rankedBy(select.sources(), select.where(), null);
        try (QueryMemory encoding = context.memory().child()) {
            EncodedJoin encoded = new EncodedJoin(table, List.of(term), List.of(), context.in(encoding));
            BitSet seen = new BitSet();
            for (int code : encoded.codesOf(term)) {
                if (code != Atom.NULL) {
                    seen.set(code);
                }
            }
            return BigInteger.valueOf(seen.cardinality());
        }
    }

    private static @Nullable MaterializedRows fromIndexes(
            Select select, List<Expr.Aggregate> aggregates, Context context) {
        Map<Feed, List<Expr.Aggregate>> feeds = FeedPlanner.plan(select, aggregates);
        if (feeds == null) {
            return null;
        }
        GroupTable groupTable = new GroupTable(select.groupBy(), context.memory());
        for (Map.Entry<Feed, List<Expr.Aggregate>> feed : feeds.entrySet()) {
            // One index at a time is pinned, so that the next can have its memory.
            try (QueryMemory feeding = context.memory().child()) {
                if (!feed.getKey().run(feed.getValue(), groupTable, context.in(feeding))) {
                    return null;
                }
                groupTable.settle();
            }
        }
        return groupTable.finish(aggregates);
    }

    private static MaterializedRows scan(Select select, List<Expr.Aggregate> aggregates, Context context) {
        List<Expr> read = new ArrayList<>(select.groupBy());
        aggregates.forEach(aggregate -> read.add(aggregate.operand()));
        Select input = Selects.plain(select.sources(), select.where(), read);
        if (Selects.multipliesRows(input)) {
            List<Source> named = Selects.allSources(select.sources(), Selects.exprs(select));
            String columns = Selects.outputs(select).stream()
                    .map(column -> ExprText.of(column, named))
                    .collect(Collectors.joining(", "));
            context.report()
                    .add(new Note.Fallback(
                            Access.SCAN, "no index gives " + columns + ", so each row of the join is visited"));
        }
        try (OpenRows rows = context.runner().openWhole(input, context)) {
            context.report().proceed();
            GroupTable groupTable = new GroupTable(select.groupBy(), context.memory());
            GroupTable.Intake intake = groupTable.intake(
                    rows.cells(select.groupBy().size()),
                    aggregates,
                    operand -> rows.cursor().cell(read.indexOf(operand)),
                    context.memory());
            Weight once = new Weight();
            rows.forEach(context.memory(), () -> intake.add(intake.group(), once));
            return groupTable.finish(aggregates);
        }
    }
}
