package dev.leastwise.driver.eliminate;

import dev.leastwise.driver.execution.ranked.JoinSpec;
import dev.leastwise.driver.execution.ranked.ScoreTerms;
import dev.leastwise.driver.execution.ranked.Terms;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.ExprText;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Select;
import dev.leastwise.driver.plan.Selects;
import dev.leastwise.driver.plan.Source;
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

    private final Select select;
    private final List<Expr> terms = new ArrayList<>();
    private final List<Value> values = new ArrayList<>();
    private final List<Key> order = new ArrayList<>();
    private final JoinSpec spec;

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

    Outline(Select select) {
        this.select = select;
        checkSources();
        checkClauses();
        List<Expr> outputs = Selects.outputs(select);
        outputs.forEach(output -> values.add(select.grouped() ? count(output) : value(output)));
        for (OrderKey key : select.order()) {
            if (!outputs.contains(key.expr())) {
                throw EliminationRefusals.because(
                        "ORDER BY " + text(key.expr()) + " is not one of the outputs. Select it too.");
            }
            order.add(new Key(outputs.indexOf(key.expr()), key.descending(), key.nullsFirst()));
        }
        List<Expr> distinct = select.distinct() && !select.grouped() ? distinctTerms(outputs) : null;
        this.spec = new JoinSpec(select.sources(), select.where(), distinct, List.of());
    }

    private void checkSources() {
        if (select.sources().isEmpty()) {
            throw EliminationRefusals.because("it has no FROM, so there is no join.");
        }
        for (Source source : Selects.allSources(select.sources(), Selects.exprs(select))) {
            if (source instanceof Source.Derived derived && Selects.multipliesRows(derived.select())) {
                throw EliminationRefusals.because("the join in the subquery " + source.alias()
                        + " would have to be stored whole. Eliminate that subquery by itself.");
            }
        }
    }

    private void checkClauses() {
        if (!select.groupBy().isEmpty() || !select.having().isEmpty()) {
            throw EliminationRefusals.leftToEngine(select.groupBy().isEmpty() ? "HAVING" : "GROUP BY");
        }
        if (!Exprs.find(Selects.exprs(select), Expr.RowNumber.class).isEmpty()) {
            throw EliminationRefusals.leftToEngine("ROW_NUMBER");
        }
        if (Selects.isShuffled(select)) {
            throw EliminationRefusals.leftToEngine("ORDER BY random()");
        }
        BigInteger end = select.offset().add(Objects.requireNonNullElse(select.limit(), BigInteger.ZERO));
        if (end.compareTo(MOST_PAGED_ROWS) > 0) {
            throw EliminationRefusals.because(
                    "LIMIT and OFFSET reach past row 2,147,483,647, which not every engine takes.");
        }
    }

    private Value count(Expr output) {
        if (output instanceof Expr.Aggregate aggregate
                && aggregate.function() == Expr.Aggregate.Function.COUNT
                && !aggregate.distinct()
                && aggregate.operand() instanceof Expr.Literal constant
                && constant.value() != null) {
            return new Value.Count();
        }
        throw EliminationRefusals.leftToEngine(text(output));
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
        if (score == null) {
            throw EliminationRefusals.leftToEngine(text(expr) + ", which reads several tables,");
        }
        return extreme(score.greatest(), score.terms());
    }

    private Value extreme(boolean greatest, List<Expr> operands) {
        List<Value> parts = operands.stream().map(this::value).toList();
        return parts.size() == 1 ? parts.get(0) : new Value.Extreme(greatest, parts);
    }

    private List<Expr> distinctTerms(List<Expr> outputs) {
        List<Expr> distinct = outputs.stream().filter(Terms::isTerm).distinct().toList();
        for (Expr output : outputs) {
            if (!Terms.isFunctionOf(output, distinct)) {
                throw EliminationRefusals.leftToEngine("DISTINCT over " + text(output));
            }
        }
        return distinct;
    }

    private String text(Expr expr) {
        return ExprText.of(expr, Selects.allSources(select.sources(), List.of(expr)));
    }

    JoinSpec spec() {
        return spec;
    }

    /** Returns the expressions that are computed here and stored. Each reads one table, or none. */
    List<Expr> terms() {
        return terms;
    }

    /** Returns the place of the table that stores a term. Constants go with the first. */
    int slotOf(int term) {
        List<Integer> ids = select.sources().stream().map(Source::id).toList();
        return Terms.isConstant(terms.get(term)) ? 0 : ids.indexOf(Terms.sourceOf(terms.get(term)));
    }

    List<Value> values() {
        return values;
    }

    SqlType typeOf(int output) {
        return select.outputs().get(output).expr().type();
    }

    boolean counts() {
        return select.grouped();
    }

    List<Key> order() {
        return order;
    }

    BigInteger offset() {
        return select.offset();
    }

    @Nullable
    BigInteger limit() {
        return select.limit();
    }
}
