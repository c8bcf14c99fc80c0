package dev.leastwise.engine.conditions;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Operator;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.hypergraph.Hypergraph;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.recipe.Relation;
import dev.leastwise.engine.recipe.Relations;
import dev.leastwise.engine.rows.FilterClause;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Splits conditions into disjoint cases. The comments speak of LEAST; for GREATEST each comparison is mirrored. Most
 * conditions can be split in several styles, and which of them can be indexed depends on the rest of the query.
 */
public final class Cases {
    /** The most cases in a union, each of which costs an index. */
    static final int LIMIT = 64;

    /** How to split a score. */
    enum Style {
        /** Compare each variable with the other side. This gives the fewest and simplest cases. */
        COMPARE_EACH,
        /** The same for a bound below the score, and by the minimum otherwise. Each case has one limit, for a sweep. */
        ONE_LIMIT,
        /** One case for each variable that holds the minimum, which alone is then compared. */
        BY_MINIMUM
    }

    private final List<Relation> relations;
    private final Hypergraph graph;

    public Cases(List<Relation> relations) {
        this.relations = relations;
        this.graph = Relations.graph(relations);
    }

    /** Returns the cases of a clause, or null if they are too many. */
    @Nullable
    List<Case> of(FilterClause clause, Style style) {
        List<Case> cases = new ArrayList<>();
        for (List<Condition> alternative : clause.alternatives()) {
            List<Case> all = allOf(alternative, condition -> of(condition, style));
            if (all == null) {
                return null;
            }
            cases.addAll(all);
        }
        return cases.size() > LIMIT ? null : cases;
    }

    /** Returns the cases in which both sides hold, or null if they are too many. */
    static @Nullable List<Case> product(List<Case> left, @Nullable List<Case> right) {
        if (right == null || (long) left.size() * right.size() > LIMIT) {
            return null;
        }
        return left.stream().flatMap(one -> right.stream().map(one::and)).toList();
    }

    private @Nullable List<Case> of(Condition condition, Style style) {
        List<Case> cases;
        if (graph.holder(VariableSets.of(condition)) >= 0) {
            cases = List.of(Case.ALWAYS.and(condition));
        } else if (condition instanceof Condition.Any any) {
            return firstOf(any.conditions(), part -> of(part, style), part -> failing(part, style));
        } else if (condition instanceof Condition.All all) {
            return allOf(all.conditions(), part -> of(part, style));
        } else if (condition instanceof Condition.Compare compare) {
            cases = compare(compare, style);
        } else {
            Condition.Within within = (Condition.Within) condition;
            if (style == Style.COMPARE_EACH && within.values().size() > LIMIT) {
                return null;
            }
            cases = style == Style.COMPARE_EACH ? byRange(within) : byMinimum(within);
        }
        return cases.stream().filter(this::possible).toList();
    }

    /** Returns the cases in which a condition is false or unknown, or null if they are too many. */
    private @Nullable List<Case> failing(Condition condition, Style style) {
        if (condition instanceof Condition.Any any) {
            return allOf(any.conditions(), part -> failing(part, style));
        } else if (condition instanceof Condition.All all) {
            return firstOf(all.conditions(), part -> failing(part, style), part -> of(part, style));
        } else if (condition instanceof Condition.Within within) {
            return of(new Condition.Within(within.score(), within.values().complement()), style);
        }
        Condition.Compare compare = (Condition.Compare) condition;
        return of(
                new FilterClause(List.of(
                        List.of(new Condition.Compare(
                                compare.variable(), compare.operator().negated(), compare.score())),
                        List.of(FilterClause.in(compare.variable(), Ranges.ONLY_NULL)),
                        List.of(
                                FilterClause.in(compare.variable(), Ranges.NOT_NULL),
                                new Condition.Within(compare.score(), Ranges.ONLY_NULL)))),
                style);
    }

    private static @Nullable List<Case> allOf(List<Condition> parts, Function<Condition, @Nullable List<Case>> split) {
        List<Case> all = List.of(Case.ALWAYS);
        for (int i = 0; i < parts.size() && all != null; i++) {
            all = product(all, split.apply(parts.get(i)));
        }
        return all;
    }

    /** Splits by the first part that decides. Those within one relation come first, as they are cheap to rule out. */
    private @Nullable List<Case> firstOf(
            List<Condition> written,
            Function<Condition, @Nullable List<Case>> decides,
            Function<Condition, @Nullable List<Case>> passes) {
        List<Condition> parts = written.stream()
                .sorted(Comparator.comparing(part -> graph.holder(VariableSets.of(part)) < 0))
                .toList();
        List<Case> cases = new ArrayList<>();
        List<Case> earlier = List.of(Case.ALWAYS);
        for (int i = 0; i < parts.size(); i++) {
            earlier = i == 0 ? earlier : product(earlier, passes.apply(parts.get(i - 1)));
            List<Case> own = earlier == null ? null : product(earlier, decides.apply(parts.get(i)));
            if (earlier == null || own == null || cases.size() + own.size() > LIMIT) {
                return null;
            }
            cases.addAll(own);
        }
        return cases;
    }

    private boolean possible(Case candidate) {
        return candidate.tests().stream()
                .noneMatch(test -> test instanceof Condition.Within within
                        && within.values().size() == 0
                        && !(within.values().contains(Atom.NULL)
                                && nullable(within.score().variables())));
    }

    private boolean nullable(List<String> variables) {
        return Relations.extent(relations, variables).nullable();
    }

    /** Returns cases made of tests alone: for each range, one for each relation that is the first to fall in it. */
    public List<Case> byRange(Condition.Within within) {
        Ranges values = within.values();
        boolean greatest = within.score().greatest();
        List<Score> parts = parts(within.score());
        boolean nullPending =
                values.contains(Atom.NULL) && nullable(within.score().variables());
        List<Case> cases = new ArrayList<>();
        for (int i = 0; i < values.size(); i++) {
            Ranges range = Ranges.of(values.from(i), values.to(i));
            Ranges beyond = beyond(range, greatest);
            Ranges reached = beyond.union(range);
            if (beyond.size() == 0 && (nullPending || !nullable(within.score().variables()))) {
                cases.add(allIn(parts, reached));
                nullPending = false;
                continue;
            }
            for (int first = 0; first < parts.size(); first++) {
                cases.add(allIn(parts.subList(0, first), beyond)
                        .and(new Condition.Within(parts.get(first), range))
                        .and(allIn(parts.subList(first + 1, parts.size()), reached)));
            }
        }
        if (nullPending) {
            cases.add(allIn(parts, Ranges.ONLY_NULL));
        }
        return cases;
    }

    /** Returns the values that a score passes over in favour of those in one range: the larger ones, and NULL. */
    public static Ranges beyond(Ranges range, boolean greatest) {
        Ranges values = greatest ? Ranges.of(0, range.from(0)) : Ranges.of(range.to(0), Integer.MAX_VALUE);
        return values.union(Ranges.ONLY_NULL);
    }

    private static Case allIn(List<Score> scores, Ranges values) {
        Case all = Case.ALWAYS;
        for (Score score : scores) {
            all = values.equals(Ranges.ALL) ? all : all.and(new Condition.Within(score, values));
        }
        return all;
    }

    /** Splits a score into one for each relation. */
    private List<Score> parts(Score score) {
        Map<Integer, List<String>> byHolder = new TreeMap<>();
        for (String variable : score.variables()) {
            byHolder.computeIfAbsent(graph.holder(List.of(variable)), holder -> new ArrayList<>())
                    .add(variable);
        }
        return byHolder.values().stream()
                .map(variables -> new Score(score.greatest(), variables))
                .toList();
    }

    private List<Case> byMinimum(Condition.Within within) {
        List<String> variables = distinct(within.score());
        Ranges values = within.values().intersection(Ranges.NOT_NULL);
        List<Case> cases = new ArrayList<>();
        for (String variable : variables) {
            cases.add(minimum(variable, variables, within.score().greatest()).and(FilterClause.in(variable, values)));
        }
        if (within.values().contains(Atom.NULL)) {
            cases.add(allIn(parts(within.score()), Ranges.ONLY_NULL));
        }
        return cases;
    }

    /** Returns the case in which {@code variable} is the first to hold the minimum. */
    private static Case minimum(String variable, List<String> variables, boolean mirrored) {
        int place = variables.indexOf(variable);
        return atMost(variable, variables.subList(0, place), mirrored, true)
                .and(atMost(variable, variables.subList(place + 1, variables.size()), mirrored, false));
    }

    private static Case atMost(String bound, List<String> variables, boolean mirrored, boolean strict) {
        Case all = Case.ALWAYS.andNotNull(bound);
        for (String variable : variables) {
            all = all.and(new ScoreInequality(bound, variable, mirrored, strict));
        }
        return all;
    }

    private static List<String> distinct(Score score) {
        return List.copyOf(new LinkedHashSet<>(score.variables()));
    }

    private List<Case> compare(Condition.Compare compare, Style style) {
        String bound = compare.variable();
        boolean mirrored = compare.score().greatest();
        Operator operator = mirrored ? compare.operator().swapped() : compare.operator();
        List<String> others = VariableSets.without(distinct(compare.score()), List.of(bound));
        Split split = new Split(bound, others, mirrored, style);
        if (compare.score().variables().contains(bound)) {
            return switch (operator) {
                case LESS -> List.of();
                case LESS_OR_EQUAL, EQUAL -> List.of(atMost(bound, others, mirrored, false));
                case GREATER_OR_EQUAL -> List.of(Case.ALWAYS.andNotNull(bound));
                case GREATER, NOT_EQUAL -> split.above(true);
            };
        }
        return switch (operator) {
            case LESS -> split.below(true);
            case LESS_OR_EQUAL -> split.below(false);
            case EQUAL -> split.equal();
            case NOT_EQUAL ->
                Stream.concat(split.below(true).stream(), split.above(true).stream())
                        .toList();
            case GREATER_OR_EQUAL -> split.above(false);
            case GREATER -> split.above(true);
        };
    }

    /** The comparisons of a bound with the minimum of some other variables. */
    private final class Split {
        private final String bound;
        private final List<String> variables;
        private final boolean mirrored;
        private final Style style;

        Split(String bound, List<String> variables, boolean mirrored, Style style) {
            this.bound = bound;
            this.variables = variables;
            this.mirrored = mirrored;
            this.style = style;
        }

        /** The bound is below each variable. If all may be NULL, which is unknown, split by the first that is not. */
        List<Case> below(boolean strict) {
            if (style != Style.BY_MINIMUM && !nullable(variables)) {
                return List.of(atMost(bound, variables, mirrored, strict));
            }
            List<Case> cases = new ArrayList<>();
            Case earlierNull = Case.ALWAYS;
            for (int i = 0; i < variables.size(); i++) {
                String variable = variables.get(i);
                cases.add(
                        style == Style.BY_MINIMUM
                                ? atMost(bound, List.of(variable), mirrored, strict)
                                        .and(minimum(variable, variables, mirrored))
                                : earlierNull
                                        .andNotNull(variable)
                                        .and(atMost(bound, variables.subList(i, variables.size()), mirrored, strict)));
                earlierNull = earlierNull.and(FilterClause.in(variable, Ranges.ONLY_NULL));
            }
            return cases;
        }

        /** Splits by the first variable that equals the bound. That equality becomes a join. */
        List<Case> equal() {
            List<Case> cases = new ArrayList<>();
            for (String variable : variables) {
                cases.add(minimum(variable, variables, mirrored)
                        .andNotNull(bound)
                        .and(new Case.Equality(bound, variable)));
            }
            return cases;
        }

        /** Splits by the first group whose minimum is below the bound, and then by who holds that minimum. */
        List<Case> above(boolean strict) {
            List<Case> cases = new ArrayList<>();
            Case earlierFail = Case.ALWAYS.andNotNull(bound);
            for (List<String> group : style == Style.COMPARE_EACH ? groups() : List.of(variables)) {
                for (String variable : group) {
                    ScoreInequality under = new ScoreInequality(variable, bound, mirrored, strict);
                    cases.add(Case.ALWAYS
                            .and(group.size() == 1 ? under.flipped() : under)
                            .and(minimum(variable, group, mirrored))
                            .and(earlierFail));
                }
                earlierFail = earlierFail.and(atMost(bound, group, mirrored, !strict));
            }
            return cases;
        }

        /** Groups the variables that stay connected away from the bound, since one factor will rank them together. */
        private List<List<String>> groups() {
            Set<String> near = graph.neighbourhood(bound);
            List<List<String>> groups = new ArrayList<>();
            VariableSets.common(variables, near).forEach(variable -> groups.add(List.of(variable)));
            List<String> far = VariableSets.without(variables, near);
            for (List<Integer> component : graph.components(near)) {
                groups.add(far.stream()
                        .filter(variable -> component.contains(graph.holder(List.of(variable))))
                        .toList());
            }
            return groups;
        }
    }
}
