package dev.leastwise.driver.execution.ranked;

import dev.leastwise.driver.cache.QueryMemory;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.SourceLoader;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Access;
import dev.leastwise.engine.Answers;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Cursor;
import dev.leastwise.engine.Engine;
import dev.leastwise.engine.Plan;
import dev.leastwise.engine.Query;
import dev.leastwise.engine.memory.Allocate;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows on which SQL would evaluate the expressions of a join that can fail. A condition meets the rows that are
 * part of the join under all the safe conditions and those written before it. A sort key meets those that pass them all.
 */
final class ReachedRows {
    /** With more candidates than this, an error is better than testing each to see whether it could be avoided. */
    private static final BigInteger MOST_TESTED = BigInteger.valueOf(100_000_000);

    private final JoinShape shape;
    private final Context context;
    private final @Nullable Column[] reached;

    private ReachedRows(JoinShape shape, Context context) {
        this.shape = shape;
        this.context = context;
        this.reached = new Column[shape.sources().size()];
    }

    /** Returns for each table a flag for each row, or null if nothing can fail on it. */
    static @Nullable Column[] of(JoinShape shape, Context context) {
        ReachedRows rows = new ReachedRows(shape, context);
        List<Expr> applied = new ArrayList<>(Lists.filter(shape.conjuncts.all, condition -> !Exprs.canFail(condition)));
        for (Expr condition : Lists.filter(shape.conjuncts.all, Exprs::canFail)) {
            rows.narrow(List.of(condition), applied);
            applied.add(condition);
        }
        rows.narrow(Lists.filter(shape.terms(), Exprs::canFail), applied);
        return rows.reached;
    }

    /** Leaves the tables that {@code exprs} read with the rows that are part of the join under some conditions. */
    private void narrow(List<Expr> exprs, List<Expr> conditions) {
        for (int slot = 0; slot < reached.length; slot++) {
            Source source = shape.sources().get(slot);
            if (exprs.stream().anyMatch(expr -> Exprs.sources(expr).get(source.id()))) {
                try (QueryMemory narrowing = context.memory().child()) {
                    reached[slot] = partners(slot, conditions, context.in(narrowing));
                }
                context.memory().reserve(reached[slot].bytes());
            }
        }
    }

    private Column partners(int slot, List<Expr> conditions, Context context) {
        Source source = shape.sources().get(slot);
        RankedJoin join = new RankedJoin(shape.sources(), conditions, List.of(Terms.rowIdOf(source)), List.of());
        EncodedJoin encoded = new EncodedJoin(
                new JoinShape(join, List.of(), Conjuncts.Reading.AS_WRITTEN), reached, List.of(), context);
        Query query = encoded.query();
        Budget budget = context.memory();
        Plan plan = Engine.plan(query, budget);
        if (plan.access().compareTo(Access.SELECTION) > 0 && hasTooManyCandidates(query, budget)) {
            plan = Engine.plan(new Query(query.atoms(), List.of(), query.free(), List.of()), budget);
        }
        return flags(plan.build(budget), encoded, slot, SourceLoader.rowCount(source, Map.of(), context), budget);
    }

    private static boolean hasTooManyCandidates(Query query, Budget budget) {
        Plan candidates = Engine.plan(new Query(query.atoms(), List.of(), null, List.of()), budget);
        return candidates.build(budget).count(budget).compareTo(MOST_TESTED) > 0;
    }

    /** Returns for each row of one table whether some answer names it. */
    static Column flags(Answers answers, EncodedJoin join, int slot, int rowCount, Budget budget) {
        int[] flags = Allocate.ints(budget, rowCount);
        int[] selection = join.selections()[slot];
        Cursor cursor = answers.cursor(budget);
        for (boolean onAnswer = cursor.seek(0); onAnswer; onAnswer = cursor.next()) {
            int row = cursor.rows()[slot];
            flags[selection == null ? row : selection[row]] = 1;
        }
        return new Column.Ints(SqlType.BOOLEAN, flags, null);
    }
}
