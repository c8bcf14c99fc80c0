package dev.leastwise.engine.planner;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.answers.Coarsened;
import dev.leastwise.engine.answers.RankScale;
import dev.leastwise.engine.answers.RankView;
import dev.leastwise.engine.conditions.Cover;
import dev.leastwise.engine.conditions.Goal;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.ranking.Ranking;
import dev.leastwise.engine.recipe.CombinedKeys;
import dev.leastwise.engine.recipe.Relation;
import dev.leastwise.engine.recipe.Relations;
import dev.leastwise.engine.recipe.Workspace;
import dev.leastwise.engine.rows.Extent;
import dev.leastwise.engine.rows.FilterClause;
import dev.leastwise.engine.rows.IntTable;
import dev.leastwise.engine.rows.ScoreReader;
import dev.leastwise.engine.rows.Slots;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An order as one ranking serves it. Keys that all lie in one relation become one variable; otherwise the ranking is
 * by the first key, and the rest are left for its ties.
 */
final class Ordering {
    private final List<SortKey> keys;
    private final boolean mirrored;
    private final List<Relation> relations;
    private final int combinedIn;
    private final int clauseCount;
    private final Map<Boolean, Cover> covers = new HashMap<>();

    private Ordering(Problem problem, boolean mirrored) {
        this(problem, mirrored, problem.order().size() > 1);
    }

    private Ordering(Problem problem, boolean mirrored, boolean combine) {
        this.keys = problem.order();
        this.mirrored = mirrored;
        this.clauseCount = problem.clauses().size();
        this.combinedIn = combine ? problem.graph().holder(VariableSets.of(keys)) : -1;
        this.relations = new ArrayList<>(problem.relations());
        if (combinedIn >= 0) {
            List<SortKey> ascending =
                    new ArrayList<>(List.of(new SortKey(keys.get(0).score(), mirrored, false)));
            further().forEach(key -> ascending.add(reversed(key)));
            relations.set(combinedIn, new CombinedKeys(relations.get(combinedIn), ascending, combinedVariable()));
        }
    }

    /** Returns the choices. One column can be ranked either way up, and a sweep needs the way of its limit. */
    static List<Ordering> of(Problem problem) {
        if (problem.order().isEmpty()) {
            return List.of(new Ordering(problem, false));
        }
        Score first = problem.order().get(0).score();
        if (Set.copyOf(first.variables()).size() > 1) {
            return List.of(new Ordering(problem, first.greatest()));
        }
        return problem.clauses().isEmpty()
                ? List.of(new Ordering(problem, false))
                : List.of(new Ordering(problem, false), new Ordering(problem, true));
    }

    /** Returns the ordering that leaves every later key for the ties. */
    static Ordering byFirstKey(Problem problem) {
        return new Ordering(problem, problem.order().get(0).score().greatest(), false);
    }

    private static SortKey reversed(SortKey key) {
        return new SortKey(key.score(), !key.descending(), !key.nullsFirst());
    }

    private String combinedVariable() {
        return VariableSets.derived(keys.get(0).score().variables().get(0), "keys");
    }

    private List<String> firstVariables() {
        return keys.isEmpty() ? List.of() : List.copyOf(VariableSets.of(keys.subList(0, 1)));
    }

    /** Returns whether the order reads the ranking from its highest rank down. */
    private boolean forward() {
        return keys.isEmpty() || keys.get(0).descending() != mirrored;
    }

    /** Returns the keys after the first, as they run when the ranking is read forwards. */
    List<SortKey> further() {
        return keys.stream().skip(1).map(key -> forward() ? key : reversed(key)).toList();
    }

    boolean leavesTies() {
        return keys.size() > 1 && combinedIn < 0;
    }

    /** Remembers a cover of all the clauses, since telling whether members are alike reads their rows. */
    @Nullable
    Cover cover(List<FilterClause> clauses, boolean rectangles, Budget budget) {
        Goal goal = combinedIn < 0
                ? Goal.listing(firstVariables(), mirrored, rectangles)
                : Goal.listing(List.of(combinedVariable()), false, rectangles);
        // Beside a scan, another cover would change the order of ties and not the access.
        return clauses.size() < clauseCount
                ? Cover.asWritten(relations, clauses, goal, budget)
                : covers.computeIfAbsent(rectangles, unknown -> Cover.choosing(relations, clauses, goal, budget));
    }

    /** Returns how {@link #build} ranks the first key. */
    RankScale scale(Cover cover) {
        return combinedIn < 0 ? cover.scale() : ownScale();
    }

    /** Returns the scale that the values of the first key alone give. */
    RankScale ownScale() {
        Extent extent = Relations.extent(relations, firstVariables());
        return new RankScale(mirrored, extent.max(), extent.nullable());
    }

    Ranking build(Cover cover, Workspace workspace, int width) {
        Ranking ranking = cover.build(workspace, width);
        if (combinedIn < 0) {
            return ranking;
        }
        IntTable table = workspace.load(relations.get(combinedIn));
        return Coarsened.of(ranking, table, combinedVariable(), keys.get(0), scale(cover), workspace.budget());
    }

    RankView view(Ranges values) {
        return new RankView(forward(), keys.isEmpty() || keys.get(0).nullsFirst(), values);
    }

    ScoreReader firstKey(Slots slots) {
        return slots.reader(mirrored, firstVariables());
    }
}
