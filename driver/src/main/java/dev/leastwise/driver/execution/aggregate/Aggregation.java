package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.cache.QueryMemory;
import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Findings;
import dev.leastwise.driver.execution.context.MaterializedRows;
import dev.leastwise.driver.execution.context.OpenRows;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.context.Rebind;
import dev.leastwise.driver.execution.ranked.EncodedJoin;
import dev.leastwise.driver.expr.Cells;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.engine.Atom;
import java.math.BigInteger;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The ways to compute the groups of a query with their aggregates. */
public final class Aggregation {
    private Aggregation() {}

    /** Visits rows that have the columns of {@code query.exprs()}. */
    public static MaterializedRows ofRows(LogicalPlan.Aggregate query, OpenRows rows, Work work) {
        List<Expr> columns = query.exprs();
        GroupTable groups = new GroupTable(query.keys(), work);
        GroupTable.Intake intake = groups.intake(
                rows.cells(query.keys().size()),
                query.aggregates(),
                operand -> rows.cursor().cell(columns.indexOf(operand)),
                work);
        Weight once = new Weight();
        rows.forEach(work, () -> intake.add(intake.group(), once));
        return groups.finish(query.aggregates());
    }

    /** Merges partial results. Each operand is a column of the rows, and so is the weight of each aggregate. */
    public static MaterializedRows ofPartials(
            LogicalPlan.Aggregate query, List<Integer> weightColumns, OpenRows rows, Work work) {
        GroupTable groups = new GroupTable(query.keys(), work);
        Function<Expr, Cell> cells = operand -> Cells.compile(
                operand,
                part -> part instanceof Expr.ColumnRef ref ? rows.cursor().cell(ref.column()) : null);
        GroupTable.Intake keys = groups.intake(rows.cells(query.keys().size()), List.of(), cells, work);
        List<GroupTable.Intake> intakes =
                Lists.map(query.aggregates(), aggregate -> groups.intake(List.of(), List.of(aggregate), cells, work));
        List<Cell> weights = Lists.map(weightColumns, rows.cursor()::cell);
        Weight weight = new Weight();
        rows.forEach(work, () -> {
            int group = keys.group();
            for (int i = 0; i < intakes.size(); i++) {
                Cell count = weights.get(i);
                intakes.get(i)
                        .add(
                                group,
                                weight.set(Values.toDecimal(count.type, Objects.requireNonNull(count.stored()))
                                        .toBigInteger()));
            }
        });
        return groups.finish(query.aggregates());
    }

    /** Makes the one group of a query whose aggregates are all counts. */
    public static MaterializedRows ofCounts(
            LogicalPlan.Aggregate query, Function<Expr.Aggregate, BigInteger> count, Work work) {
        GroupTable groups = new GroupTable(List.of(), work);
        for (Expr.Aggregate aggregate : query.aggregates()) {
            groups.define(aggregate, group -> Rebind.storedCount(count.apply(aggregate), aggregate.type()));
        }
        return groups.finish(query.aggregates());
    }

    /** Counts the rows of one filtered table, or the distinct values other than NULL that a term has in them. */
    public static BigInteger count(RankedJoin table, Expr.Aggregate aggregate, Context context) {
        try (QueryMemory encoding = context.memory().child()) {
            List<Expr> terms = aggregate.distinct() ? List.of(aggregate.operand()) : List.of();
            EncodedJoin encoded = EncodedJoin.of(table, terms, List.of(), context.in(encoding));
            if (terms.isEmpty()) {
                return BigInteger.valueOf(encoded.query().atoms().get(0).rowCount());
            }
            BitSet seen = new BitSet();
            for (int code : encoded.codesOf(aggregate.operand())) {
                if (code != Atom.NULL) {
                    seen.set(code);
                }
            }
            return BigInteger.valueOf(seen.cardinality());
        }
    }

    /** Returns the findings of some feeds, or null if the engine cannot serve one of them after all. */
    public static @Nullable Findings prepare(Map<Feed, List<Expr.Aggregate>> feeds, Context context) {
        Findings findings = Findings.NONE;
        for (Map.Entry<Feed, List<Expr.Aggregate>> feed : feeds.entrySet()) {
            try (QueryMemory preparing = context.memory().child()) {
                Prepared<Consumer<GroupTable>> prepared = feed.getKey().prepare(feed.getValue(), context.in(preparing));
                if (prepared == null) {
                    return null;
                }
                findings = findings.and(prepared.findings());
            }
        }
        return findings;
    }

    /** Runs feeds that have been prepared. One index at a time is pinned, so that the next can have its memory. */
    public static MaterializedRows ofFeeds(
            LogicalPlan.Aggregate query, Map<Feed, List<Expr.Aggregate>> feeds, Context context) {
        GroupTable groups = new GroupTable(query.keys(), context.memory());
        feeds.forEach((feed, aggregates) -> {
            try (QueryMemory feeding = context.memory().child()) {
                Objects.requireNonNull(feed.prepare(aggregates, context.in(feeding)))
                        .run()
                        .accept(groups);
                groups.settle();
            }
        });
        return groups.finish(query.aggregates());
    }
}
