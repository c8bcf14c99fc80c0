package dev.leastwise.engine.planner;

import dev.leastwise.engine.Access;
import dev.leastwise.engine.Answers;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Plan;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.answers.RankScale;
import dev.leastwise.engine.answers.RankedAnswers;
import dev.leastwise.engine.conditions.Cover;
import dev.leastwise.engine.conditions.Goal;
import dev.leastwise.engine.hypergraph.BadPaths;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.ranking.Ranking;
import dev.leastwise.engine.recipe.Relations;
import dev.leastwise.engine.rows.FilterClause;
import dev.leastwise.engine.rows.Slots;
import dev.leastwise.engine.ties.CountedRanking;
import dev.leastwise.engine.ties.Tie;
import dev.leastwise.engine.ties.TieBroken;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Plans a full query: one ranking of the conditions that can be indexed, its ties in order, and a scan of the rest. */
final class JoinPlanner {
    /** Where comparisons must be scanned, only so many are tried one by one, since each try searches every layout. */
    private static final int MOST_TRIED = 6;

    private final Budget budget;
    private final int smallTie;
    private final Predicate<Score> mayTieLarge;
    private final boolean rectangles;

    /**
     * @param smallTie ties of this size are always sorted in memory
     * @param mayTieLarge false only for a first key whose ties are never larger
     */
    JoinPlanner(Budget budget, int smallTie, Predicate<Score> mayTieLarge) {
        this(budget, smallTie, mayTieLarge, false);
    }

    private JoinPlanner(Budget budget, int smallTie, Predicate<Score> mayTieLarge, boolean rectangles) {
        this.rectangles = rectangles;
        this.budget = budget;
        this.smallTie = smallTie;
        this.mayTieLarge = mayTieLarge;
    }

    /**
     * Returns the design of a whole query. It has rectangles only if they spare it a scan or a search by counts: any
     * other index is cheaper, and a query that gains nothing must keep its order of ties.
     */
    Design<Answers> withRectanglesIfNeeded(Function<JoinPlanner, Design<Answers>> designer) {
        Design<Answers> plain = designer.apply(this);
        Set<Plan.Cause> conflicts = Set.of(Plan.Cause.CONFLICTING_CONDITION, Plan.Cause.COUNTED_ORDER);
        if (plain.obstacles().stream().noneMatch(obstacle -> conflicts.contains(obstacle.cause()))) {
            return plain;
        }
        Design<Answers> second = designer.apply(new JoinPlanner(budget, smallTie, mayTieLarge, true));
        return second.access().compareTo(Access.SCAN) < 0 && second.cost() < plain.cost() ? second : plain;
    }

    /**
     * Returns a design from one that needs an acyclic problem. Removes cycles by look-ups, or else by joining them.
     *
     * @param names those of the relations
     */
    static <T> @Nullable Design<T> acyclic(
            Problem problem, List<String> names, Function<Problem, @Nullable Design<T>> designer, Budget budget) {
        Design<T> design = LookUps.improve(
                problem,
                true,
                relations -> Relations.graph(relations).acyclic() ? designer.apply(problem.with(relations)) : null,
                budget);
        if (design != null || problem.graph().acyclic()) {
            return design;
        }
        Cores cores = Cores.of(problem.localized(), names, null);
        design = acyclic(cores.problem(), List.of(), designer, budget);
        return design == null ? null : design.after(cores.obstacles());
    }

    /**
     * Returns the best design for a full query.
     *
     * @param names those of the relations, needed only if they form a cycle
     */
    Design<Answers> plan(Problem problem, List<String> names) {
        return Objects.requireNonNull(acyclic(problem, names, this::planAcyclic, budget));
    }

    private Design<Answers> planAcyclic(Problem given) {
        Ranges values = Ranges.ALL;
        List<FilterClause> unsliced = new ArrayList<>();
        for (FilterClause clause : given.clauses()) {
            if (clause.only() instanceof Condition.Within within && slices(within, given)) {
                values = values.intersection(within.values());
            } else {
                unsliced.add(clause);
            }
        }
        Problem problem = given.with(given.relations(), unsliced).localized();
        Design<Answers> best = null;
        for (Ordering ordering : Ordering.of(problem)) {
            if (best == null || best.cost() > 0) {
                Design<Answers> design = design(problem, ordering, values);
                best = best == null || design.cost() < best.cost() ? design : best;
            }
        }
        return Objects.requireNonNull(best);
    }

    /** A range of the first key is a slice of its ranking. Inside one relation a filter is better: it shrinks the index. */
    private static boolean slices(Condition.Within within, Problem problem) {
        if (problem.order().isEmpty()
                || Relations.local(problem.relations(), within.score().variables())) {
            return false;
        }
        Score first = problem.order().get(0).score();
        return first.greatest() == within.score().greatest()
                && Set.copyOf(first.variables())
                        .equals(Set.copyOf(within.score().variables()));
    }

    private Design<Answers> design(Problem problem, Ordering ordering, Ranges values) {
        boolean largeTies =
                ordering.leavesTies() && mayTieLarge.test(problem.order().get(0).score());
        List<FilterClause> served = indexable(problem, ordering, largeTies);
        boolean byCounts = served.size() < problem.clauses().size() && !problem.hasOpaque() && countIsDirect(problem);
        if (byCounts && ordering.cover(problem.clauses(), rectangles, budget) == null) {
            return counted(problem, values);
        }
        // Otherwise only a later key conflicts, and a large tie finds its own order by counts.
        List<FilterClause> indexed = byCounts ? problem.clauses() : served;
        List<FilterClause> scanned = problem.clauses().stream()
                .filter(clause -> !indexed.contains(clause))
                .toList();
        Cover cover = Objects.requireNonNull(ordering.cover(indexed, rectangles, budget));
        JoinRecipe recipe = new JoinRecipe(problem, ordering, cover, indexed, scanned, values, smallTie, largeTies);
        return new Design<>(obstacles(recipe), recipe::build);
    }

    private boolean countIsDirect(Problem problem) {
        Goal unordered = Goal.listing(List.of(), false, rectangles);
        Cover cover = Cover.find(problem.relations(), problem.clauses(), unordered, budget);
        return cover != null && !cover.swept();
    }

    private Design<Answers> counted(Problem problem, Ranges values) {
        Ordering ordering = Ordering.byFirstKey(problem);
        Score first = problem.order().get(0).score();
        return new Design<>(List.of(Design.obstacle(Plan.Cause.COUNTED_ORDER, first.variables())), workspace -> {
            Slots slots = problem.slots().apply(workspace);
            Tie whole = new Tie(workspace.load(problem.relations()), problem.clauses());
            RankScale scale = ordering.ownScale();
            Replanner parts = new Replanner(slots, smallTie);
            Ranking ranking = new CountedRanking(whole, first, scale, slots, smallTie, parts);
            if (ordering.leavesTies()) {
                ranking = new TieBroken(
                        ranking,
                        scale,
                        whole,
                        slots,
                        new TieBroken.Order(first, ordering.further(), smallTie, true),
                        parts);
            }
            workspace.keep(whole.tables());
            workspace.keep(slots.tables());
            workspace.keep(ranking.bytes());
            return new RankedAnswers(ranking, scale, ordering.view(values), workspace.keptBytes());
        });
    }

    /** Returns all the comparisons if they can be indexed together, and otherwise each that fits with those before. */
    private List<FilterClause> indexable(Problem problem, Ordering ordering, boolean largeTies) {
        List<FilterClause> candidates =
                problem.clauses().stream().filter(clause -> !clause.opaque()).toList();
        Predicate<List<FilterClause>> served = clauses -> ordering.cover(clauses, rectangles, budget) != null
                && (!largeTies || ordering.further().stream().allMatch(key -> serves(problem, clauses, List.of(key))));
        if (candidates.isEmpty() || served.test(candidates)) {
            return candidates;
        }
        if (rectangles) {
            // A design with rectangles is dropped if it scans anything, so a part of the comparisons is of no use.
            return List.of();
        }
        List<FilterClause> indexed = new ArrayList<>();
        for (FilterClause clause : candidates.subList(0, Math.min(MOST_TRIED, candidates.size()))) {
            indexed.add(clause);
            if (indexed.size() == candidates.size() || !served.test(indexed)) {
                indexed.remove(indexed.size() - 1);
            }
        }
        return indexed;
    }

    private boolean serves(Problem problem, List<FilterClause> clauses, List<SortKey> order) {
        return Ordering.of(new Problem(problem.slots(), problem.relations(), clauses, order)).stream()
                .anyMatch(ordering -> ordering.cover(clauses, rectangles, budget) != null);
    }

    private List<Plan.Obstacle> obstacles(JoinRecipe recipe) {
        Problem problem = recipe.problem();
        List<Plan.Obstacle> obstacles = new ArrayList<>();
        List<String> badPath = recipe.cover().badPath();
        boolean orderToBlame = false;
        for (FilterClause clause : recipe.scanned()) {
            if (clause.only() instanceof Condition.Opaque opaque) {
                obstacles.add(Design.obstacle(Plan.Cause.OPAQUE_CONDITION, List.of(opaque.name())));
                continue;
            }
            obstacles.add(Design.obstacle(Plan.Cause.CONFLICTING_CONDITION, clause.variables()));
            List<FilterClause> together =
                    Stream.concat(recipe.indexed().stream(), Stream.of(clause)).toList();
            orderToBlame = orderToBlame
                    || (!problem.order().isEmpty()
                            && obstacles.size() <= MOST_TRIED
                            && serves(problem, together, List.of()));
            if (badPath.isEmpty() && clause.only() instanceof Condition.Compare compare) {
                badPath = new BadPaths(problem.graph())
                        .ofFilter(compare.variable(), compare.score().variables());
            }
        }
        if (orderToBlame) {
            obstacles.add(Design.obstacle(Plan.Cause.ORDER, VariableSets.of(problem.order())));
        }
        if (recipe.cover().swept() || !badPath.isEmpty()) {
            obstacles.add(Design.obstacle(Plan.Cause.BAD_PATH, badPath));
        }
        if (recipe.largeTies()) {
            obstacles.add(Design.obstacle(
                    Plan.Cause.FURTHER_KEYS, VariableSets.of(recipe.ordering().further())));
        }
        return obstacles;
    }
}
