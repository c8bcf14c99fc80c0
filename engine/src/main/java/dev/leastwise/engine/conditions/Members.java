package dev.leastwise.engine.conditions;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.hypergraph.Hypergraph;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.recipe.Relation;
import dev.leastwise.engine.recipe.Relations;
import dev.leastwise.engine.recipe.Semijoin;
import dev.leastwise.engine.recipe.WithPartner;
import dev.leastwise.engine.recipe.Workspace;
import dev.leastwise.engine.rows.FilterClause;
import dev.leastwise.engine.rows.IntTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Relations that join the rest of a query on one key, and that it treats alike but for their {@link DifferentIds}. If
 * their rows are alike too, the query can be asked of their {@link MemberPivots} instead.
 *
 * @param relations one for each id, with its look-ups joined in
 * @param others the rest of the query
 * @param score the variables of the members that each score has all or none of
 * @param greatest whether those scores take the greatest
 */
record Members(
        DifferentIds different,
        List<String> key,
        List<Relation> relations,
        List<Relation> others,
        Set<String> score,
        boolean greatest) {
    /** Returns the ways to see members in a query. This reads the data only for unique keys. */
    static List<Members> candidates(List<Relation> relations, List<FilterClause> clauses, Goal goal, Budget budget) {
        List<Members> candidates = new ArrayList<>();
        Hypergraph graph = Relations.graph(relations);
        for (DifferentIds different : DifferentIds.among(clauses)) {
            Set<Set<String>> keys = new LinkedHashSet<>();
            for (int one = 0; one < graph.size(); one++) {
                for (int other = 0; other < one; other++) {
                    keys.add(new LinkedHashSet<>(graph.shared(other, one)));
                }
            }
            for (Set<String> key : keys) {
                Members members =
                        Collections.disjoint(key, different.ids()) ? onKey(relations, different, key, budget) : null;
                Optional.ofNullable(members)
                        .map(found -> found.scoredAlike(different.takenFrom(clauses), goal))
                        .ifPresent(candidates::add);
            }
        }
        return candidates;
    }

    /** Without the key, each id must lie in a part of the query of its own. */
    private static @Nullable Members onKey(List<Relation> all, DifferentIds different, Set<String> key, Budget budget) {
        Hypergraph graph = Relations.graph(all);
        List<List<Integer>> parts = new ArrayList<>(graph.components(key));
        List<List<Relation>> own = new ArrayList<>();
        for (String id : different.ids()) {
            Optional<List<Integer>> part = parts.stream()
                    .filter(each -> each.contains(graph.holder(List.of(id))))
                    .findFirst();
            if (part.isEmpty()) {
                return null;
            }
            parts.remove(part.get());
            own.add(Relations.filter(
                    part.get().stream().map(all::get).toList(), FilterClause.of(FilterClause.in(id, Ranges.NOT_NULL))));
        }
        List<Relation> members = own.stream()
                .map(part -> joined(part, key, budget))
                .takeWhile(Objects::nonNull)
                .toList();
        List<Relation> others =
                parts.stream().flatMap(List::stream).sorted().map(all::get).toList();
        return members.size() < own.size()
                ? null
                : new Members(different, List.copyOf(key), members, others, Set.of(), false);
    }

    /** Returns a part as one relation, if one that holds the key can look up all the rest. */
    private static @Nullable Relation joined(List<Relation> part, Set<String> key, Budget budget) {
        if (Relations.slots(part).stream().anyMatch(MemberPivots::isSlot)) {
            return null;
        }
        for (Relation root : part) {
            List<Relation> left = new ArrayList<>(part);
            left.remove(root);
            Relation joined = root;
            for (int i = 0; i < left.size() && root.variables().containsAll(key); i++) {
                List<String> known = VariableSets.common(left.get(i).variables(), joined.variables());
                if (left.get(i).uniqueOn(Set.copyOf(known), budget)) {
                    joined = new WithPartner(joined, left.remove(i));
                    i = -1;
                }
            }
            if (left.isEmpty() && root.variables().containsAll(key)) {
                return joined;
            }
        }
        return null;
    }

    /** Returns these members with their score, or null if the clauses or the goal tell them apart. */
    private @Nullable Members scoredAlike(List<FilterClause> clauses, Goal goal) {
        List<Score> scores = new ArrayList<>();
        List<String> alone = new ArrayList<>(goal.grouping());
        if (!goal.ranking().isEmpty()) {
            scores.add(new Score(goal.mirrored(), goal.ranking()));
        }
        for (FilterClause clause : clauses) {
            for (Condition condition :
                    clause.alternatives().stream().flatMap(List::stream).toList()) {
                if (condition instanceof Condition.Compare compare) {
                    alone.add(compare.variable());
                    scores.add(compare.score());
                } else if (condition instanceof Condition.Within within) {
                    scores.add(within.score());
                } else {
                    alone.addAll(VariableSets.of(condition));
                }
            }
        }
        Set<String> own = new LinkedHashSet<>();
        relations.forEach(member -> own.addAll(VariableSets.without(member.variables(), key)));
        List<Score> used = scores.stream()
                .filter(each -> !Collections.disjoint(each.variables(), own))
                .map(each -> new Score(each.greatest(), VariableSets.common(own, each.variables())))
                .distinct()
                .toList();
        if (!Collections.disjoint(alone, own) || used.size() > 1) {
            return null;
        }
        if (used.isEmpty()) {
            return this;
        }
        Members scored = new Members(
                different,
                key,
                relations,
                others,
                Set.copyOf(used.get(0).variables()),
                used.get(0).greatest());
        return IntStream.range(0, relations.size())
                        .anyMatch(i -> scored.scoreOf(i).isEmpty())
                ? null
                : scored;
    }

    boolean rankedBy(Goal goal) {
        return !Collections.disjoint(VariableSets.without(score, different.ids()), goal.ranking());
    }

    /** Returns the variables that one member has in the score. */
    List<String> scoreOf(int member) {
        return VariableSets.common(relations.get(member).variables(), score);
    }

    /** Returns one member's rows, with its key, its id and its score. */
    IntTable load(int member, Workspace workspace) {
        Set<String> needed = VariableSets.union(key, scoreOf(member));
        needed.add(different.ids().get(member));
        return workspace.load(relations.get(member), needed);
    }

    /**
     * Returns the members if they agree, row by row, on all that the query reads of them, which takes a few passes. Groups
     * that one of them lacks, as through a filter on its key, have no answers and need not agree.
     */
    @Nullable
    Members withEqualRows(Budget budget) {
        List<Relation> common = new ArrayList<>(relations);
        relations.stream().skip(1).forEach(other -> common.set(0, new Semijoin(common.get(0), other, key)));
        IntStream.range(1, common.size()).forEach(i -> common.set(i, new Semijoin(common.get(i), common.get(0), key)));
        try (Workspace workspace = new Workspace(budget)) {
            return Stream.of(this, new Members(different, key, common, others, score, greatest))
                    .filter(members -> members.haveEqualRows(workspace))
                    .findFirst()
                    .orElse(null);
        }
    }

    private boolean haveEqualRows(Workspace workspace) {
        IntTable first = load(0, workspace);
        return IntStream.range(1, relations.size()).allMatch(member -> {
            IntTable table = load(member, workspace);
            List<String> ids = different.ids();
            return Arrays.equals(first.column(ids.get(0)), table.column(ids.get(member)))
                    && Arrays.deepEquals(first.columns(key), table.columns(key))
                    && includes(first.columns(scoreOf(0)), table.columns(scoreOf(member)))
                    && includes(table.columns(scoreOf(member)), first.columns(scoreOf(0)));
        });
    }

    private static boolean includes(int[][] columns, int[][] others) {
        return Stream.of(others).allMatch(other -> Stream.of(columns).anyMatch(column -> Arrays.equals(column, other)));
    }

    /** Returns a cover of the query over the pivots, or null if no index serves it. No sweep knows of weights. */
    @Nullable
    Cover cover(List<FilterClause> clauses, Goal goal, Budget budget) {
        List<FilterClause> rest = different.takenFrom(clauses).stream()
                .map(clause -> new FilterClause(clause.alternatives().stream()
                        .map(all -> all.stream().map(this::onPivots).toList())
                        .toList()))
                .toList();
        Set<String> needed = VariableSets.union(goal.ranking(), goal.grouping());
        rest.forEach(clause -> needed.addAll(clause.variables()));
        others.forEach(other -> needed.addAll(other.variables()));
        MemberPivots pivots = new MemberPivots(this, VariableSets.common(key, needed));
        List<Relation> fewer = Stream.concat(Stream.of(pivots), others.stream()).toList();
        Cover cover = Cover.choosing(
                fewer,
                rest,
                new Goal(onPivots(goal.ranking()), goal.mirrored(), goal.grouping(), goal.indexed(), false, false),
                budget);
        return cover == null ? null : cover.with(pivots);
    }

    private Condition onPivots(Condition condition) {
        if (condition instanceof Condition.Compare compare) {
            return new Condition.Compare(compare.variable(), compare.operator(), onPivots(compare.score()));
        }
        return condition instanceof Condition.Within within
                ? new Condition.Within(onPivots(within.score()), within.values())
                : condition;
    }

    private Score onPivots(Score whole) {
        return new Score(whole.greatest(), onPivots(whole.variables()));
    }

    private List<String> onPivots(List<String> variables) {
        return variables.stream()
                .map(variable -> score.contains(variable) ? scoreOf(0).get(0) : variable)
                .distinct()
                .toList();
    }
}
