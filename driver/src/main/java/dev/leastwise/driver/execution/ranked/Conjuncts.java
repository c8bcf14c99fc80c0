package dev.leastwise.driver.execution.ranked;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Equality;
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
import org.jspecify.annotations.Nullable;

/** The conditions of a join, sorted by what the engine can do with them. */
public final class Conjuncts {
    /** How far conditions are taken apart, from the furthest. */
    enum Reading {
        EVERY_OR,
        NO_OR,
        /** No part of a condition that can fail is evaluated apart from the rest. */
        AS_WRITTEN
    }

    /** The join's own sources, then those of the subqueries that were merged into it. */
    final List<Source> sources;

    /** Every condition, those of merged subqueries included, as they are written. */
    final List<Expr> all = new ArrayList<>();

    /** Terms of different tables that must be equal. */
    public final List<Equality> equalities = new ArrayList<>();

    /** The conditions across tables that the engine has no form for. */
    final List<Expr> opaque = new ArrayList<>();

    private final Map<Expr, CrossCondition> comparisons = new LinkedHashMap<>();
    private final Map<Expr, CrossCondition> alternatives = new LinkedHashMap<>();

    /** Predicates that are functions of one LEAST or GREATEST, by that score. */
    private final Map<Expr, List<Expr>> onScore = new LinkedHashMap<>();

    private final Map<Integer, List<Expr>> local = new HashMap<>();
    private final Reading reading;

    Conjuncts(List<Source> sources, List<Expr> where, Reading reading) {
        this.sources = new ArrayList<>(sources);
        this.reading = reading;
        where.forEach(this::add);
    }

    public static Conjuncts of(RankedJoin join) {
        return new Conjuncts(join.sources(), join.where(), Reading.NO_OR);
    }

    /** Returns the conditions on one table. */
    List<Expr> on(int source) {
        return local.computeIfAbsent(source, id -> new ArrayList<>());
    }

    /** Returns the other conditions across tables, in the engine's form, by what is written for each. */
    Map<List<Expr>, CrossCondition> indexable() {
        Map<List<Expr>, CrossCondition> conditions = new LinkedHashMap<>();
        comparisons.forEach((written, condition) -> conditions.put(List.of(written), condition));
        onScore.forEach(
                (score, written) -> conditions.put(written, new CrossCondition.Within(Typing.and(written), score)));
        alternatives.forEach((written, condition) -> conditions.put(List.of(written), condition));
        return conditions;
    }

    /** Returns the conditions on one table, and after them what the ORs across tables imply for it. */
    public List<Expr> filtersOn(int source) {
        List<Expr> filters = new ArrayList<>(on(source));
        for (Expr condition : hasComparisons() ? List.<Expr>of() : all) {
            if (condition instanceof Expr.Or or && !Terms.lieInOneTable(List.of(or))) {
                List<List<Expr>> arms = Lists.map(
                        or.operands(),
                        arm -> Lists.filter(
                                Exprs.conjuncts(arm),
                                part -> Terms.isTerm(part)
                                        && Terms.sourceOf(part) == source
                                        && !Exprs.canFail(part)
                                        && !Exprs.hasSubquery(part)));
                if (!arms.contains(List.of())) {
                    filters.add(Typing.or(Lists.map(arms, Typing::and)));
                }
            }
        }
        return filters;
    }

    /** Members of a group are compared, and are recognised by their equal rows, so no row of theirs is dropped early. */
    public boolean hasComparisons() {
        return !comparisons.isEmpty();
    }

    boolean hasAlternatives() {
        return !alternatives.isEmpty();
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
        Equality equality = Equality.between(condition, Terms::isTerm, Terms::isTerm);
        if (equality != null) {
            equalities.add(equality);
            return;
        }
        CrossCondition form = simple(condition);
        if (form instanceof CrossCondition.Within within) {
            onScore.computeIfAbsent(within.score(), key -> new ArrayList<>()).add(condition);
        } else if (form != null) {
            comparisons.put(condition, form);
        } else if (condition instanceof Expr.Or or) {
            addAlternatives(or);
        } else if (condition instanceof Expr.Not not && not.operand() instanceof Expr.In in) {
            addCompound(
                    condition,
                    Typing.and(Lists.map(
                            in.candidates(), each -> Typing.compare(Operator.NOT_EQUAL, in.operand(), each))));
        } else {
            opaque.add(condition);
        }
    }

    private void addAlternatives(Expr.Or or) {
        List<Expr> common = Lists.filter(commonTo(or.operands()), this::mayTakeApart);
        common.forEach(this::add);
        Expr rest = Typing.or(Lists.map(
                or.operands(), arm -> Typing.and(Lists.filter(Exprs.conjuncts(arm), part -> !common.contains(part)))));
        if (!rest.equals(Expr.Literal.TRUE)) {
            addCompound(or, rest);
        }
    }

    private void addCompound(Expr written, Expr meaning) {
        CrossCondition form = reading == Reading.EVERY_OR ? compound(meaning) : null;
        if (form != null) {
            alternatives.put(written, form);
        } else {
            opaque.add(written);
        }
    }

    /** Returns the form of a comparison with a score, or of a function of one, or else null. */
    private @Nullable CrossCondition simple(Expr condition) {
        if (condition instanceof Expr.Compare compare) {
            CrossCondition form = comparison(compare.left(), compare.operator(), compare.right());
            form = form != null
                    ? form
                    : comparison(compare.right(), compare.operator().swapped(), compare.left());
            if (form != null) {
                return form;
            }
        }
        Expr score = Terms.soleScore(List.of(condition));
        return score != null && mayTakeApart(score) ? new CrossCondition.Within(condition, score) : null;
    }

    private @Nullable CrossCondition comparison(Expr left, Operator operator, Expr right) {
        ScoreTerms score =
                Terms.isTerm(left) && (Terms.isTerm(right) || mayTakeApart(right)) ? ScoreTerms.of(right) : null;
        return score == null ? null : new CrossCondition.Compare(left, operator, score);
    }

    /** Returns the form of ANDs and ORs of simple conditions, and of conditions on one table, or else null. */
    private @Nullable CrossCondition compound(Expr condition) {
        if (Terms.isTerm(condition)) {
            return new CrossCondition.Within(new Expr.Compare(Operator.EQUAL, condition, Expr.Literal.TRUE), condition);
        }
        CrossCondition form = simple(condition);
        if (form != null || !(condition instanceof Expr.And || condition instanceof Expr.Or)) {
            return form;
        }
        // The parts on one table become one flag, and so one case.
        Map<Object, List<Expr>> groups = new LinkedHashMap<>();
        for (Expr operand : condition.operands()) {
            groups.computeIfAbsent(Terms.isTerm(operand) ? Terms.sourceOf(operand) : operand, key -> new ArrayList<>())
                    .add(operand);
        }
        List<CrossCondition> parts = new ArrayList<>();
        for (List<Expr> group : groups.values()) {
            CrossCondition part = compound(
                    Terms.isTerm(group.get(0)) && group.size() > 1 ? condition.withOperands(group) : group.get(0));
            if (part == null) {
                return null;
            }
            parts.add(part);
        }
        return new CrossCondition.Junction(condition instanceof Expr.And, parts);
    }

    private boolean mayTakeApart(Expr expr) {
        return reading != Reading.AS_WRITTEN || !Exprs.canFail(expr);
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
