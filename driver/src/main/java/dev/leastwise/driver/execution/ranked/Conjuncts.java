package dev.leastwise.driver.execution.ranked;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.ScoreTerms;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.engine.Operator;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The conditions of a join, sorted by what the engine can do with them. */
final class Conjuncts {
    /** {@code term operator score}. */
    record Comparison(Expr written, Expr term, Operator operator, ScoreTerms score) {}

    /** The join's own sources, then those of the subqueries that were merged into it. */
    final List<Source> sources;

    /** Every condition, those of merged subqueries included, as they are written. */
    final List<Expr> all = new ArrayList<>();

    /** Terms of different tables that must be equal. */
    final List<Expr.Compare> equalities = new ArrayList<>();

    final List<Comparison> comparisons = new ArrayList<>();

    /** Predicates that are functions of one LEAST or GREATEST, by that score. */
    final Map<Expr, List<Expr>> onScore = new LinkedHashMap<>();

    final List<Expr> opaque = new ArrayList<>();

    private final Map<Integer, List<Expr>> local = new HashMap<>();
    private final boolean asWritten;

    /** If {@code asWritten}, no part of a condition that can fail is evaluated apart from the rest. */
    Conjuncts(List<Source> sources, List<Expr> where, boolean asWritten) {
        this.sources = new ArrayList<>(sources);
        this.asWritten = asWritten;
        where.forEach(this::add);
    }

    /** Returns the conditions on one table. */
    List<Expr> on(int source) {
        return local.computeIfAbsent(source, id -> new ArrayList<>());
    }

    private void add(Expr condition) {
        BitSet ids = Exprs.sources(condition);
        if (condition instanceof Expr.And and) {
            and.operands().forEach(this::add);
        } else if (ids.cardinality() <= 1) {
            all.add(condition);
            on(ids.isEmpty() ? sources.get(0).id() : ids.nextSetBit(0)).add(condition);
        } else if (condition instanceof Expr.Exists exists) {
            // A subquery that refers to several of our tables is joined in. Its variables are existential.
            RankedJoin merged = exists.inline(Plans.unusedId(sources));
            sources.addAll(merged.sources());
            merged.where().forEach(this::add);
        } else {
            all.add(condition);
            addAcrossTables(condition);
        }
    }

    private void addAcrossTables(Expr condition) {
        if (condition instanceof Expr.Compare compare) {
            if (compare.operator() == Operator.EQUAL && Terms.isTerm(compare.left()) && Terms.isTerm(compare.right())) {
                equalities.add(compare);
                return;
            }
            if (addComparison(compare, compare.left(), compare.operator(), compare.right())
                    || addComparison(
                            compare, compare.right(), compare.operator().swapped(), compare.left())) {
                return;
            }
        }
        Expr score = Terms.soleScore(List.of(condition));
        if (score != null && mayTakeApart(score)) {
            onScore.computeIfAbsent(score, key -> new ArrayList<>()).add(condition);
            return;
        }
        if (condition instanceof Expr.Or or) {
            Lists.filter(commonTo(or.operands()), this::mayTakeApart).forEach(this::add);
        }
        opaque.add(condition);
    }

    private boolean addComparison(Expr written, Expr left, Operator operator, Expr right) {
        ScoreTerms score =
                Terms.isTerm(left) && (Terms.isTerm(right) || mayTakeApart(right)) ? ScoreTerms.of(right) : null;
        return score != null && comparisons.add(new Comparison(written, left, operator, score));
    }

    private boolean mayTakeApart(Expr expr) {
        return !asWritten || !Exprs.canFail(expr);
    }

    /** Returns what every alternative requires, such as a join key repeated in each. */
    private static List<Expr> commonTo(List<Expr> alternatives) {
        List<Expr> common = new ArrayList<>(Exprs.conjuncts(alternatives.get(0)));
        for (Expr alternative : alternatives) {
            common.retainAll(Exprs.conjuncts(alternative));
        }
        return common;
    }
}
