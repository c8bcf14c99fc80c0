package dev.leastwise.driver.eliminate;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.ExprText;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.Limit;
import dev.leastwise.driver.plan.LogicalPlan.Project;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.ScoreTerms;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.driver.type.SqlType;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A query as a join, and what is left for the other engine to do with its rows. Refuses any other clause by name. */
final class Outline {
    /** Spark takes no more, as a LIMIT, an OFFSET or their sum. */
    private static final BigInteger MOST_PAGED_ROWS = BigInteger.valueOf(Integer.MAX_VALUE);

    private final List<Expr> outputs;
    private final Limit page;
    private final RankedJoin join;
    private final boolean counts;
    private final List<Expr> terms = new ArrayList<>();
    private final List<Value> values = new ArrayList<>();
    private final List<Key> order = new ArrayList<>();

    /** How the other engine gets an output. */
    sealed interface Value {
        /** From the stored values of the term with this number. */
        record Stored(int term) implements Value {}

        record Extreme(boolean greatest, List<Value> operands) implements Value {}

        /** By counting the answers. */
        record Count() implements Value {}
    }

    /** A sort key, by the number of its output. */
    record Key(int output, boolean descending, boolean nullsFirst) {}

    /** Takes what {@link #ungrouped} gives, with values in place of its constant subqueries. */
    Outline(LogicalPlan.Query query) {
        this.outputs = query.outputs();
        this.page = pageOf(query);
        this.counts = Exprs.any(outputs, Expr.Aggregate.class::isInstance);
        RankedJoin written = (RankedJoin) page.input();
        checkSources(written, outputs);
        this.join = written.withOrder(List.of())
                .withDistinct(written.distinct() == null || counts ? null : distinctTerms(written));
        if (page.offset()
                        .add(Objects.requireNonNullElse(page.count(), BigInteger.ZERO))
                        .compareTo(MOST_PAGED_ROWS)
                > 0) {
            throw EliminationRefusals.because(
                    "LIMIT and OFFSET reach past row 2,147,483,647, which not every engine takes.");
        }
        outputs.forEach(output -> values.add(counts ? new Value.Count() : value(output)));
        for (OrderKey key : written.order()) {
            if (key.expr() instanceof Expr.Random) {
                throw EliminationRefusals.leftToEngine("ORDER BY random()");
            } else if (!outputs.contains(key.expr())) {
                throw EliminationRefusals.because(
                        "ORDER BY " + text(key.expr(), join) + " is not one of the outputs. Select it too.");
            }
            order.add(new Key(outputs.indexOf(key.expr()), key.descending(), key.nullsFirst()));
        }
    }

    private static Limit pageOf(LogicalPlan.Query query) {
        return query.input() instanceof Limit limit ? limit : new Limit(query.input(), BigInteger.ZERO, null);
    }

    /** Returns the query as one block, in which a count stands as an output. Refuses a window and any other grouping. */
    static Project ungrouped(Project query) {
        Limit page = pageOf(query);
        if (!(page.input() instanceof RankedJoin join)) {
            throw EliminationRefusals.leftToEngine("ROW_NUMBER");
        } else if (join.sources().isEmpty() || !join.sources().get(0).alias().isEmpty()) {
            return query;
        }
        Source.Subquery step = (Source.Subquery) join.sources().get(0);
        if (!(step.query() instanceof LogicalPlan.Aggregate groups)) {
            throw EliminationRefusals.leftToEngine("ROW_NUMBER");
        } else if (!groups.keys().isEmpty() || !join.where().isEmpty()) {
            throw EliminationRefusals.leftToEngine(groups.keys().isEmpty() ? "HAVING" : "GROUP BY");
        }
        RankedJoin counted = ((RankedJoin) groups.input()).withOrder(OrderKey.map(join.order(), step.inward()));
        List<Expr> outputs = Lists.map(query.outputs(), step.inward());
        for (Expr output : outputs) {
            if (!(output instanceof Expr.Aggregate aggregate && aggregate.countsRows())) {
                throw EliminationRefusals.leftToEngine(text(output, counted));
            }
        }
        return new Project(page.withInput(counted), outputs);
    }

    private static void checkSources(RankedJoin join, List<Expr> outputs) {
        if (join.sources().isEmpty()) {
            throw EliminationRefusals.because("it has no FROM, so there is no join.");
        }
        for (Source source : join.sources()) {
            if (Plans.multipliesRows(source)) {
                throw EliminationRefusals.because("the join in the subquery " + source.alias()
                        + " would have to be stored whole. Eliminate that subquery by itself.");
            }
        }
        for (Expr.Exists exists : Exprs.find(Lists.concat(join.exprs(), outputs), Expr.Exists.class)) {
            checkSources(exists.plan(), List.of());
        }
    }

    private Value value(Expr expr) {
        if (Terms.isTerm(expr) || Terms.isConstant(expr)) {
            if (!terms.contains(expr)) {
                terms.add(expr);
            }
            return new Value.Stored(terms.indexOf(expr));
        }
        if (expr instanceof Expr.Extreme extreme) {
            return extreme(extreme.greatest(), extreme.operands());
        }
        ScoreTerms score = ScoreTerms.of(expr);
        if (score == null || score.falls()) {
            throw EliminationRefusals.leftToEngine(text(expr, join) + ", which reads several tables,");
        }
        return extreme(score.greatest(), score.terms());
    }

    private Value extreme(boolean greatest, List<Expr> operands) {
        List<Value> parts = operands.stream().map(this::value).toList();
        return parts.size() == 1 ? parts.get(0) : new Value.Extreme(greatest, parts);
    }

    private static List<Expr> distinctTerms(RankedJoin join) {
        List<Expr> keys = Objects.requireNonNull(join.distinct());
        List<Expr> terms = Lists.distinct(Lists.filter(keys, Terms::isTerm));
        for (Expr key : keys) {
            if (!Terms.isFunctionOf(key, terms)) {
                throw EliminationRefusals.leftToEngine("DISTINCT over " + text(key, join));
            }
        }
        return terms;
    }

    private static String text(Expr expr, RankedJoin join) {
        return new ExprText(join.sources()).of(expr);
    }

    /** Returns the join, in no order. */
    RankedJoin join() {
        return join;
    }

    /** Returns the expressions that are computed here and stored. Each reads one table, or none. */
    List<Expr> terms() {
        return terms;
    }

    /** Returns the place of the table that stores a term. Constants go with the first. */
    int slotOf(int term) {
        List<Integer> ids = join.sources().stream().map(Source::id).toList();
        return Terms.isConstant(terms.get(term)) ? 0 : ids.indexOf(Terms.sourceOf(terms.get(term)));
    }

    List<Value> values() {
        return values;
    }

    SqlType typeOf(int output) {
        return outputs.get(output).type();
    }

    boolean counts() {
        return counts;
    }

    List<Key> order() {
        return order;
    }

    BigInteger offset() {
        return page.offset();
    }

    @Nullable
    BigInteger limit() {
        return page.count();
    }
}
