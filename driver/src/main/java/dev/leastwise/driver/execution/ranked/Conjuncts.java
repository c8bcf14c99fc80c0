package dev.leastwise.driver.execution.ranked;

import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.Selects;
import dev.leastwise.driver.plan.Source;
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
    record Comparison(Expr term, Operator operator, ScoreTerms score) {}

    /** The join's own sources, then those of the subqueries that were merged into it. */
    final List<Source> sources;

    /** Every condition, those of merged subqueries included. */
    final List<Expr> all = new ArrayList<>();

    /** The conditions on one table, by its id. */
    final Map<Integer, List<Expr>> local = new HashMap<>();

    /** Terms of different tables that must be equal. */
    final List<Expr.Compare> equalities = new ArrayList<>();

    final List<Comparison> comparisons = new ArrayList<>();

    /** Predicates that are functions of one LEAST or GREATEST, by that score. */
    final Map<Expr, List<Expr>> onScore = new LinkedHashMap<>();

    final List<Expr> opaque = new ArrayList<>();
    private int nextId;

    Conjuncts(List<Source> sources, List<Expr> where) {
        this.sources = new ArrayList<>(sources);
        this.nextId = Selects.unusedId(sources, where);
        where.forEach(this::add);
    }

    /** Returns the conditions on one table. */
    List<Expr> on(int source) {
        return local.computeIfAbsent(source, id -> new ArrayList<>());
    }

    /** Returns the conditions on one table, and the equalities between stored columns. */
    List<Expr> filtersAndKeys() {
        List<Expr> conditions = new ArrayList<>();
        sources.forEach(source -> conditions.addAll(on(source.id())));
        for (Expr.Compare equality : equalities) {
            if (Terms.bare(equality.left()) instanceof Expr.ColumnRef
                    && Terms.bare(equality.right()) instanceof Expr.ColumnRef) {
                conditions.add(equality);
            }
        }
        return conditions;
    }

    private void add(Expr condition) {
        BitSet ids = Exprs.sources(condition);
        if (condition instanceof Expr.And and) {
            and.operands().forEach(this::add);
        } else if (ids.cardinality() <= 1) {
            all.add(condition);
            on(ids.isEmpty() ? sources.get(0).id() : ids.nextSetBit(0)).add(condition);
        } else if (condition instanceof Expr.Exists exists) {
            merge(exists);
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
            if (addComparison(compare.left(), compare.operator(), compare.right())
                    || addComparison(compare.right(), compare.operator().swapped(), compare.left())) {
                return;
            }
        }
        Expr score = Terms.soleScore(List.of(condition));
        if (score != null) {
            onScore.computeIfAbsent(score, key -> new ArrayList<>()).add(condition);
            return;
        }
        if (condition instanceof Expr.Or or) {
            commonTo(or.operands()).forEach(this::add);
        }
        opaque.add(condition);
    }

    private boolean addComparison(Expr left, Operator operator, Expr right) {
        ScoreTerms score = Terms.isTerm(left) ? ScoreTerms.of(right) : null;
        return score != null && comparisons.add(new Comparison(left, operator, score));
    }

    /** Returns what every alternative requires, such as a join key repeated in each. */
    private static List<Expr> commonTo(List<Expr> alternatives) {
        List<Expr> common = new ArrayList<>(conjunctsOf(alternatives.get(0)));
        for (Expr alternative : alternatives) {
            common.retainAll(conjunctsOf(alternative));
        }
        return common;
    }

    private static List<Expr> conjunctsOf(Expr condition) {
        return condition instanceof Expr.And and ? and.operands() : List.of(condition);
    }

    /** Joins in the tables of a subquery that refers to several of ours. Their variables are existential. */
    private void merge(Expr.Exists exists) {
        Map<Integer, Integer> newIds = new HashMap<>();
        for (Source source : exists.sources()) {
            int id = nextId++;
            newIds.put(source.id(), id);
            sources.add(
                    source instanceof Source.Stored stored
                            ? new Source.Stored(id, stored.alias(), stored.name(), stored.table(), stored.fields())
                            : new Source.Derived(
                                    id, source.alias(), ((Source.Derived) source).select(), source.fields()));
        }
        for (Expr condition : exists.where()) {
            add(Exprs.replace(
                    condition,
                    part -> part instanceof Expr.ColumnRef ref
                            ? new Expr.ColumnRef(
                                    newIds.getOrDefault(ref.source(), ref.source()), ref.column(), ref.type())
                            : null));
        }
    }
}
