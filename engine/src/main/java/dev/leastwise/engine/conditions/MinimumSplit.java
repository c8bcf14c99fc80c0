package dev.leastwise.engine.conditions;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.recipe.Relation;
import dev.leastwise.engine.recipe.Relations;
import dev.leastwise.engine.rows.FilterClause;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Serves a case in which two relations are both ranked and compared, as in {@code a.id < b.id} under {@code LEAST(a.r,
 * b.r)}, by asking which of the two is lower. The other leaves the score and is compared once more, in a rectangle.
 */
record MinimumSplit(List<Relation> relations, Ceilings ceilings, Budget budget) {
    /** A case with more inequalities is not split: each one doubles the search for a layout, which seldom succeeds. */
    private static final int MOST_INEQUALITIES = 3;

    /** Returns disjoint branches that make up the cases, or null if one is never served. */
    @Nullable
    List<UnionBranch> branches(List<Case> cases, Goal goal) {
        List<UnionBranch> branches = new ArrayList<>();
        return cases.stream().allMatch(part -> add(part, goal, branches)) ? branches : null;
    }

    private boolean add(Case part, Goal goal, List<UnionBranch> branches) {
        UnionBranch whole = UnionBranch.find(relations, part, goal, ceilings, budget);
        if (whole != null) {
            branches.add(whole);
            return branches.size() <= Cases.LIMIT;
        }
        if (!goal.rectangles() || part.inequalities().size() > MOST_INEQUALITIES) {
            return false;
        }
        for (ScoreInequality link : part.inequalities()) {
            for (String one : rankedBeside(link.bound(), goal)) {
                for (String other : rankedBeside(link.other(), goal)) {
                    if (!Relations.local(relations, List.of(one, other))) {
                        return split(part, goal, one, other, branches);
                    }
                }
            }
        }
        return false;
    }

    private List<String> rankedBeside(String compared, Goal goal) {
        return goal.ranking().stream()
                .filter(variable -> Relations.local(relations, List.of(variable, compared)))
                .toList();
    }

    private boolean split(Case part, Goal goal, String one, String other, List<UnionBranch> branches) {
        Case oneLower = part.andNotNull(one).and(new ScoreInequality(one, other, goal.mirrored(), false));
        Case otherLower = part.andNotNull(other)
                .and(new ScoreInequality(/* bound= */ other, /* other= */ one, goal.mirrored(), true));
        Case neither = part.and(FilterClause.in(one, Ranges.ONLY_NULL)).and(FilterClause.in(other, Ranges.ONLY_NULL));
        return add(oneLower, goal.without(other), branches)
                && add(otherLower, goal.without(one), branches)
                && (!Relations.extent(relations, List.of(one, other)).nullable()
                        || add(neither, goal.without(other), branches));
    }
}
