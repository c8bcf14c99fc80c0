package dev.leastwise.driver.execution.ranked;

import dev.leastwise.driver.cache.Sized;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.CacheKey;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Findings;
import dev.leastwise.driver.execution.context.Note;
import dev.leastwise.driver.execution.cursor.ColumnCells;
import dev.leastwise.driver.execution.encode.TupleTable;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.engine.Access;
import dev.leastwise.engine.Cursor;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;

/**
 * An EXISTS that reads some tables of a join, answered for all their rows at once by joining it to them. If it reads one
 * table it becomes a column of that table. If it reads several it becomes the set of the values that pass it.
 */
public final class CorrelatedExists {
    private static final Findings SEVERAL_TABLES = Findings.of(new Note.Fallback(
            Access.MATERIALIZED,
            "a subquery refers to several tables and is not a plain EXISTS or IN condition, so the values that pass it"
                    + " are stored",
            "Let it refer to one table, or join it in FROM."));

    private final Expr.Exists exists;
    private final List<Source> sources;
    private final List<Expr> where;
    private final BitSet readIds;

    /** Takes an EXISTS that will be asked only about rows of {@code sources} that meet {@code where}. */
    CorrelatedExists(Expr.Exists exists, List<Source> sources, List<Expr> where) {
        this.exists = exists;
        this.sources = sources;
        this.where = where;
        this.readIds = Exprs.sources(exists);
    }

    /** Returns the findings of those in {@code exprs}, once they are admitted. */
    public static Findings findings(List<Source> sources, List<Expr> where, List<Expr> exprs, Context context) {
        Findings findings = Findings.NONE;
        for (Expr.Exists exists : Exprs.find(exprs, Expr.Exists.class)) {
            if (!Terms.isConstant(exists)) {
                findings = findings.and(new CorrelatedExists(exists, sources, where).findings(context));
            }
        }
        return findings;
    }

    private Findings findings(Context context) {
        Findings own = context.admit(readsOneTable() ? Findings.NONE : SEVERAL_TABLES);
        return own.and(context.admit(ask(join -> context.findingsOf(
                join,
                planning -> PlannedJoin.of(join, List.of(), List.of(), planning).findings(planning)))));
    }

    boolean readsOneTable() {
        return readIds.cardinality() == 1;
    }

    /** Returns for each row of the one table whether it passes. */
    Column flags(int rowCount, Context context) {
        return ask(join -> context.cached(new CacheKey<>(Column.class, join), building -> {
            PlannedJoin planned =
                    PlannedJoin.of(join, List.of(), List.of(), building).planned();
            int slot = Lists.map(join.sources(), Source::id).indexOf(Terms.sourceOf(exists));
            Column flags =
                    ReachedRows.flags(planned.build(building), planned.encoded(), slot, rowCount, building.memory());
            return new Sized<>(flags, flags.bytes());
        }));
    }

    /** Returns the terms that decide the answer: the columns that it reads, and if need be 1 / x for each double. */
    List<Expr> columns() {
        List<Expr> columns = new ArrayList<>(Exprs.find(exists.operands(), Expr.ColumnRef.class));
        if (Terms.showSignOfZero(exists.inline(Plans.unusedId(sources)).where())) {
            for (Expr column : Lists.filter(columns, Terms::isDouble)) {
                columns.add(Typing.call("/", List.of(Typing.literal(1.0), column)));
            }
        }
        return columns;
    }

    /** Returns the values of {@link #columns} that pass. */
    TupleTable passing(Context context) {
        return ask(join -> context.cached(new CacheKey<>(TupleTable.class, join), building -> {
            PlannedJoin planned =
                    PlannedJoin.of(join, List.of(), List.of(), building).planned();
            Cursor cursor = planned.build(building).cursor(building.memory());
            TupleTable tuples = new TupleTable(columns().size());
            TupleTable.Probe probe = tuples.probe(LoadedColumns.load(join.sources(), List.of(), columns(), building)
                    .compile(columns(), ColumnCells.at(planned.encoded().selections(), cursor.rows())));
            for (boolean onAnswer = cursor.seek(0); onAnswer; onAnswer = cursor.next()) {
                probe.add(building.memory());
            }
            return new Sized<>(tuples, tuples.bytes());
        }));
    }

    /** Joins only the tables that are read. If that fails on a value, it leaves out the rows that SQL would. */
    private <T> T ask(Function<RankedJoin, T> question) {
        List<Expr> local = Lists.filter(where, condition -> {
            BitSet others = Exprs.sources(condition);
            others.andNot(readIds);
            return others.isEmpty() && !Exprs.contains(condition, Expr.Exists.class);
        });
        T answer = Failure.unlessAValueFails(() ->
                question.apply(joinedTo(Lists.filter(sources, source -> readIds.get(source.id())), local)));
        if (answer != null) {
            return answer;
        }
        List<Expr> applied = new ArrayList<>();
        boolean earlier = true;
        for (Expr condition : where) {
            earlier &= !Exprs.any(List.of(condition), exists::equals);
            if (earlier || !(Exprs.contains(condition, Expr.Exists.class) || Exprs.canFail(condition))) {
                applied.add(condition);
            }
        }
        return question.apply(joinedTo(sources, applied));
    }

    private RankedJoin joinedTo(List<Source> outer, List<Expr> conditions) {
        RankedJoin inner = exists.inline(Plans.unusedId(outer));
        List<Expr> distinct = readsOneTable()
                ? Lists.map(Lists.filter(outer, source -> readIds.get(source.id())), Terms::rowIdOf)
                : columns();
        return new RankedJoin(
                Lists.concat(outer, inner.sources()), Lists.concat(conditions, inner.where()), distinct, List.of());
    }
}
