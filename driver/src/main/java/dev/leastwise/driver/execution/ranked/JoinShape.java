package dev.leastwise.driver.execution.ranked;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.execution.context.Evidence;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.ScoreTerms;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Operator;
import dev.leastwise.engine.Query;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.SortKey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A join as the engine will see it, before any row is read: its atoms, its variables and its conditions. */
final class JoinShape {
    /** The name of the one condition that holds all that is tested on each row. */
    static final String TESTED = "tested";

    /** Enough rows for two tables to tie in more answers than the engine sorts outright. */
    private static final int HARSH_ROWS = 400;

    final RankedJoin join;
    final List<Expr> grouping;
    private final Conjuncts.Reading reading;

    final Conjuncts conjuncts;
    final JoinVariables variables = new JoinVariables();

    /** The terms that tell answers apart, or null if every combination of rows is an answer. */
    private final @Nullable List<Expr> free;

    /**
     * Takes a join whose DISTINCT has only terms, and whose sort keys have a {@link ScoreTerms} form.
     *
     * @param grouping more terms that need variables
     */
    JoinShape(RankedJoin join, List<Expr> grouping, Conjuncts.Reading reading) {
        this.join = join;
        this.grouping = grouping;
        this.reading = reading;
        this.conjuncts = new Conjuncts(join.sources(), join.where(), reading);
        if (sources().size() > Limits.TABLES) {
            throw new Failure(SqlState.LIMIT_EXCEEDED, "A query may join " + Limits.TABLES + " tables at most.");
        }
        this.free = freeTerms();
        declareVariables(free == null ? grouping : Lists.concat(free, grouping));
    }

    /** Returns the shape of an equal join, which may have other aliases. */
    JoinShape renamedAs(RankedJoin other) {
        return new JoinShape(other, grouping, reading);
    }

    JoinShape read(Conjuncts.Reading otherwise) {
        return new JoinShape(join, grouping, otherwise);
    }

    List<Source> sources() {
        return conjuncts.sources;
    }

    int slotOf(Expr term) {
        return Lists.map(sources(), Source::id).indexOf(Terms.sourceOf(term));
    }

    static String atomName(int slot) {
        return "t" + slot;
    }

    private @Nullable List<Expr> freeTerms() {
        List<Expr> terms = new ArrayList<>();
        if (join.distinct() != null) {
            terms.addAll(join.distinct());
        } else if (sources().size() > join.sources().size()) {
            join.sources().forEach(source -> terms.add(Terms.rowIdOf(source)));
        } else {
            return null;
        }
        join.order().forEach(key -> terms.addAll(termsOf(key.expr()).terms()));
        return terms;
    }

    private void declareVariables(List<Expr> unordered) {
        List<List<Expr>> ordered = new ArrayList<>();
        conjuncts.indexable().values().forEach(condition -> ordered.addAll(condition.compared()));
        join.order().forEach(key -> ordered.add(termsOf(key.expr()).terms()));
        variables.equate(conjuncts.equalities, ordered);
        ordered.forEach(variables::order);
        unordered.forEach(variables::add);
        variables.name();
        // An atom has one column for a variable, so further terms of the same table become a filter on it.
        for (List<Expr> terms : variables.equalTerms()) {
            Map<Integer, Expr> firstOfSource = new HashMap<>();
            for (Expr term : terms) {
                Expr first = firstOfSource.putIfAbsent(Terms.sourceOf(term), term);
                if (first != null) {
                    conjuncts
                            .on(Terms.sourceOf(term))
                            .add(
                                    variables.joinsNulls(terms)
                                            ? Typing.not(Typing.call("is distinct from", List.of(first, term)))
                                            : Typing.compare(Operator.EQUAL, first, term));
                }
            }
        }
    }

    /** Returns the terms that have variables, but for the rows themselves. */
    List<Expr> terms() {
        List<Expr> terms = new ArrayList<>();
        variables.domains().forEach(terms::addAll);
        terms.removeIf(Terms::isRowId);
        return terms;
    }

    /** Returns all that is evaluated before the engine starts. */
    List<Expr> exprs() {
        return Lists.concat(conjuncts.all, terms());
    }

    /** Returns the scores of the order and of the comparisons. */
    List<ScoreTerms> scores() {
        List<ScoreTerms> scores = new ArrayList<>(Lists.map(join.order(), key -> termsOf(key.expr())));
        conjuncts.indexable().values().forEach(condition -> scores.addAll(condition.scores()));
        return scores;
    }

    /**
     * Returns the engine's query.
     *
     * @param indexed the conditions that are not tested on each row
     * @param test null if nothing is
     */
    Query query(List<Atom> atoms, List<Condition> indexed, @Nullable Supplier<Predicate<int[]>> test) {
        List<Condition> conditions = new ArrayList<>(indexed);
        if (test != null) {
            conditions.add(new Condition.Opaque(TESTED, test));
        }
        return new Query(
                atoms,
                conditions,
                free == null ? null : new LinkedHashSet<>(Lists.map(free, variables::nameOf)),
                Lists.map(join.order(), key -> new SortKey(scoreOf(key.expr()), key.descending(), key.nullsFirst())));
    }

    /** Returns the engine's query over made-up rows, which is good only for planning. */
    Query standIn(Evidence evidence) {
        int[] rowIds = IntStream.range(0, evidence == Evidence.KINDEST_ROWS ? 1 : HARSH_ROWS)
                .toArray();
        List<Atom> atoms = new ArrayList<>();
        for (Source source : sources()) {
            // One row differs from table to table, so that no two are alike.
            int[] codes = Arrays.stream(rowIds)
                    .map(row -> row == 1 ? Atom.NULL : row == 2 ? atoms.size() : row % 2 * row)
                    .toArray();
            Map<String, int[]> columns = new LinkedHashMap<>();
            for (List<Expr> domain : variables.domains()) {
                for (Expr term : Lists.filter(domain, each -> Terms.sourceOf(each) == source.id())) {
                    columns.put(variables.nameOf(term), Terms.isRowId(term) ? rowIds : codes);
                }
            }
            atoms.add(new Atom(atomName(atoms.size()), rowIds.length, columns));
        }
        // Real rows may have both zeros, and then a function that tells them apart is tested on each.
        List<@Nullable Condition> encoded = Lists.map(
                conjuncts.indexable().values(),
                each -> each.encode(
                        variables,
                        within ->
                                evidence == Evidence.HARSHEST_ROWS && Terms.showSignOfZero(List.of(within.predicate()))
                                        ? null
                                        : Ranges.of(0, HARSH_ROWS / 2)));
        List<Condition> indexed = Lists.filter(encoded, Objects::nonNull);
        return query(
                atoms,
                indexed,
                conjuncts.opaque.isEmpty() && indexed.size() == encoded.size() ? null : () -> rows -> true);
    }

    /** Returns the variable whose codes are also those of a term or a score. */
    String variableOf(Expr score) {
        return variables.nameOf(termsOf(score).terms().get(0));
    }

    private Score scoreOf(Expr score) {
        return variables.scoreOf(termsOf(score));
    }

    private static ScoreTerms termsOf(Expr score) {
        return Objects.requireNonNull(ScoreTerms.of(score));
    }
}
