package dev.leastwise.engine.planner;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Plan;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.recipe.LookedUp;
import dev.leastwise.engine.recipe.Relation;
import dev.leastwise.engine.recipe.Relations;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Copies columns along unique keys, where that gives a better design. All possible copies are tried at once, and then
 * as many as the design can do without are taken back.
 */
public final class LookUps<T> {
    /** Bounds the designs tried while taking copies back. A copy too many costs a pass, never a rung. */
    private static final int MAX_ATTEMPTS = 128;

    /** Bounds their sum as well, in the units of {@link #attemptsFor}, since a design that fails tries every layout first. */
    private static final long MOST_WORK = 200_000;

    private final List<Relation> relations;
    private final List<List<LookedUp.Step>> steps;
    private final Function<List<Relation>, @Nullable Design<T>> designer;
    private List<Set<String>> shown;
    private Design<T> best;
    private int attemptsLeft;

    private LookUps(
            List<Relation> relations,
            List<List<LookedUp.Step>> steps,
            Function<List<Relation>, @Nullable Design<T>> designer,
            Design<T> best) {
        this.relations = relations;
        this.steps = steps;
        this.designer = designer;
        this.shown = everything(relations, steps);
        this.best = best;
    }

    /**
     * Returns the best design over the relations, with or without look-ups.
     *
     * @param mayMove whether a relation may lose a variable that was copied from it, which spares joining on it
     * @param designer returns null for relations that it cannot serve
     */
    static <T> @Nullable Design<T> improve(
            Problem problem, boolean mayMove, Function<List<Relation>, @Nullable Design<T>> designer, Budget budget) {
        List<Relation> relations = problem.relations();
        Design<T> plain = designer.apply(relations);
        if (plain != null && plain.cost() == 0) {
            return plain;
        }
        List<List<LookedUp.Step>> steps = chase(relations, budget);
        Design<T> chased = steps.stream().allMatch(List::isEmpty)
                ? null
                : designer.apply(apply(relations, steps, everything(relations, steps)));
        if (chased == null) {
            return plain;
        }
        if (plain != null && plain.cost() <= chased.cost()) {
            return withBadPathOf(chased, plain);
        }
        return withBadPathOf(
                chased, new LookUps<>(relations, steps, designer, chased).trim(attemptsFor(problem), mayMove));
    }

    /** Returns the relations after every possible look-up. */
    public static List<Relation> all(List<Relation> relations, Budget budget) {
        List<List<LookedUp.Step>> steps = chase(relations, budget);
        return apply(relations, steps, everything(relations, steps));
    }

    /** The path to blame is one that no look-up removes. */
    private static <T> Design<T> withBadPathOf(Design<T> chased, Design<T> chosen) {
        Predicate<Plan.Obstacle> isPath = obstacle -> obstacle.cause() == Plan.Cause.BAD_PATH;
        Optional<Plan.Obstacle> lasting =
                chased.obstacles().stream().filter(isPath).findFirst();
        return new Design<>(
                chosen.obstacles().stream()
                        .map(obstacle -> isPath.test(obstacle) ? lasting.orElse(obstacle) : obstacle)
                        .toList(),
                chosen.builder());
    }

    /** Returns the look-ups that each relation can make, in an order in which each one's key is known. */
    private static List<List<LookedUp.Step>> chase(List<Relation> relations, Budget budget) {
        List<List<LookedUp.Step>> all = new ArrayList<>();
        for (Relation relation : relations) {
            List<LookedUp.Step> steps = new ArrayList<>();
            Set<String> known = new HashSet<>(relation.variables());
            for (int before = -1; before != steps.size(); ) {
                budget.checkpoint();
                before = steps.size();
                for (Relation partner : relations) {
                    List<String> key = VariableSets.common(partner.variables(), known);
                    List<String> gained = VariableSets.without(partner.variables(), known);
                    if (!gained.isEmpty() && partner.uniqueOn(Set.copyOf(key), budget)) {
                        steps.add(new LookedUp.Step(partner, key, gained));
                        known.addAll(gained);
                    }
                }
            }
            all.add(steps);
        }
        return all;
    }

    private static List<Set<String>> everything(List<Relation> relations, List<List<LookedUp.Step>> steps) {
        List<Set<String>> shown = new ArrayList<>();
        for (int i = 0; i < relations.size(); i++) {
            Set<String> variables = new LinkedHashSet<>(relations.get(i).variables());
            steps.get(i).forEach(step -> variables.addAll(step.gained()));
            shown.add(variables);
        }
        return shown;
    }

    private static List<Relation> apply(
            List<Relation> relations, List<List<LookedUp.Step>> steps, List<Set<String>> shown) {
        return IntStream.range(0, relations.size())
                .mapToObj(i -> shown.get(i).equals(relations.get(i).variables())
                        ? relations.get(i)
                        : new LookedUp(relations.get(i), steps.get(i), shown.get(i)))
                .toList();
    }

    /** A search of layouts doubles with each comparison, up to a limit, and each layout takes time in the square of the relations. */
    private static int attemptsFor(Problem problem) {
        long comparisons = problem.localized().clauses().stream()
                .filter(clause -> !clause.opaque())
                .count();
        long work = (comparisons << Math.min(comparisons, Byte.SIZE))
                * problem.relations().size()
                * problem.relations().size();
        return (int) Math.min(MAX_ATTEMPTS, MOST_WORK / Math.max(1, work));
    }

    private Design<T> trim(int attempts, boolean mayMove) {
        attemptsLeft = attempts;
        Set<String> joining = Relations.graph(relations).joinVariables();
        Set<String> copied = new LinkedHashSet<>();
        steps.forEach(own -> own.forEach(step -> copied.addAll(step.gained())));
        tryHiding((relation, variable) -> isCopy(relation, variable) && joining.contains(variable));
        for (String copy : copied) {
            tryHiding((relation, variable) -> variable.equals(copy) && isCopy(relation, variable));
        }
        for (int i = relations.size() - 1; i >= 0; i--) {
            int holder = i;
            for (String copy : copied) {
                tryHiding((relation, variable) ->
                        relation == holder && variable.equals(copy) && isCopy(relation, variable));
            }
        }
        for (String copy : mayMove ? VariableSets.without(copied, joining) : List.<String>of()) {
            if (shown.stream().filter(variables -> variables.contains(copy)).count() > 1) {
                tryHiding((relation, variable) -> variable.equals(copy) && !isCopy(relation, variable));
            }
        }
        return best;
    }

    private boolean isCopy(int relation, String variable) {
        return !relations.get(relation).variables().contains(variable);
    }

    private void tryHiding(BiPredicate<Integer, String> hidden) {
        List<Set<String>> fewer = new ArrayList<>();
        for (int i = 0; i < shown.size(); i++) {
            int relation = i;
            Set<String> variables = new LinkedHashSet<>(shown.get(i));
            variables.removeIf(variable -> hidden.test(relation, variable));
            fewer.add(variables);
        }
        if (!fewer.equals(shown) && attemptsLeft-- > 0) {
            Design<T> design = designer.apply(apply(relations, steps, fewer));
            if (design != null && design.cost() <= best.cost()) {
                best = design;
                shown = fewer;
            }
        }
    }
}
