package dev.leastwise.engine.conditions;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.answers.RankScale;
import dev.leastwise.engine.answers.Union;
import dev.leastwise.engine.index.RankedIndex;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.ranking.Ranking;
import dev.leastwise.engine.recipe.Relation;
import dev.leastwise.engine.recipe.Relations;
import dev.leastwise.engine.recipe.Workspace;
import dev.leastwise.engine.rows.FilterClause;
import dev.leastwise.engine.rows.RowMap;
import dev.leastwise.engine.rows.Slots;
import dev.leastwise.engine.sweep.Sweep;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A full acyclic query with conditions, as a disjoint union of branches.
 *
 * @param scale how the branches rank the goal's score
 */
public record Cover(List<UnionBranch> branches, RankScale scale) {
    /** The most combinations of styles that are tried. */
    private static final int MAX_SPLITS = 16;

    /** Returns a cover without a sweep if there is one, or null if some case is never served. */
    public static @Nullable Cover find(List<Relation> relations, List<FilterClause> clauses, Goal goal, Budget budget) {
        Ceilings ceilings = new Ceilings(relations, clauses, goal.ranking());
        RankScale scale = goal.ranking().isEmpty()
                ? RankScale.UNRANKED
                : new RankScale(
                        goal.mirrored(),
                        ceilings.of(goal.ranking().get(0)),
                        Relations.extent(relations, goal.ranking()).nullable());
        Cover swept = null;
        for (List<Case> cases : splits(relations, clauses)) {
            List<UnionBranch> branches = new ArrayList<>();
            for (Case part : cases) {
                UnionBranch branch = UnionBranch.find(relations, part, goal, ceilings, budget);
                if (branch == null) {
                    break;
                }
                branches.add(branch);
            }
            Cover cover = new Cover(branches, scale);
            if (branches.size() == cases.size() && !cover.swept()) {
                return cover;
            }
            if (branches.size() == cases.size() && swept == null) {
                swept = cover;
            }
        }
        return swept;
    }

    /** Returns the ways to split all the clauses at once. */
    private static List<List<Case>> splits(List<Relation> relations, List<FilterClause> clauses) {
        Cases cases = new Cases(relations);
        List<List<Case>> splits = List.of(List.of(Case.ALWAYS));
        for (FilterClause clause : clauses) {
            Set<List<Case>> longer = new LinkedHashSet<>();
            for (Cases.Style style : Cases.Style.values()) {
                List<Case> own = cases.of(clause, style);
                splits.stream()
                        .map(split -> Cases.product(split, own))
                        .filter(Objects::nonNull)
                        .forEach(longer::add);
            }
            splits = longer.stream().limit(MAX_SPLITS).toList();
        }
        return splits;
    }

    public boolean swept() {
        return branches.stream().anyMatch(UnionBranch::swept);
    }

    /** Returns the path that forces a sweep, or none. */
    public List<String> badPath() {
        return branches.stream()
                .filter(UnionBranch::swept)
                .map(UnionBranch::badPath)
                .findFirst()
                .orElse(List.of());
    }

    /** Builds every branch, and notes in the workspace the tables that the ranking refers to. */
    public Ranking build(Workspace workspace, int width) {
        List<Union.Part> parts = new ArrayList<>();
        for (UnionBranch branch : branches) {
            UnionBranch.Loaded loaded = branch.load(workspace);
            if (branches.size() > 1 && loaded.tables().stream().anyMatch(table -> table.size() == 0)) {
                continue;
            }
            RankedJoin join = loaded.join();
            Ranking ranking = branch.swept()
                    ? Sweep.build(join, workspace.budget())
                    : RankedIndex.build(join, workspace.budget());
            workspace.keep(loaded.tables());
            parts.add(new Union.Part(
                    ranking,
                    Slots.of(loaded.tables()).reader(false, join.ranking()),
                    new RowMap(loaded.tables(), width)));
        }
        return Union.of(parts, scale.ceiling(), width);
    }
}
