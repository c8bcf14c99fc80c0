package dev.leastwise.engine.conditions;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.answers.RankScale;
import dev.leastwise.engine.answers.Union;
import dev.leastwise.engine.index.Choice;
import dev.leastwise.engine.index.RankedIndex;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.ranking.Ranking;
import dev.leastwise.engine.recipe.Relation;
import dev.leastwise.engine.recipe.Relations;
import dev.leastwise.engine.recipe.Workspace;
import dev.leastwise.engine.rows.FilterClause;
import dev.leastwise.engine.rows.IntTable;
import dev.leastwise.engine.rows.RowMap;
import dev.leastwise.engine.rows.Slots;
import dev.leastwise.engine.sweep.Sweep;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A full acyclic query with conditions, as a disjoint union of branches.
 *
 * @param scale how the branches rank the goal's score
 * @param pivots the relations of the branches whose rows stand for sets of members
 */
public record Cover(List<UnionBranch> branches, RankScale scale, List<MemberPivots> pivots) {
    /** The most combinations of styles that are tried. */
    private static final int MAX_SPLITS = 16;

    /**
     * Like {@link #find}, but may choose sets of {@link Members}, so that the branches mean nothing without their
     * {@link #choices}. That comes first where members are ranked by more than their ids, which no plain index serves.
     */
    public static @Nullable Cover choosing(
            List<Relation> relations, List<FilterClause> clauses, Goal goal, Budget budget) {
        List<Members> candidates = Members.candidates(relations, clauses, goal, budget);
        boolean ranked = candidates.stream().anyMatch(members -> members.rankedBy(goal));
        Cover plain = ranked ? null : asWritten(relations, clauses, goal, budget);
        if (plain != null && !plain.swept()) {
            return plain;
        }
        return candidates.stream()
                .map(members -> members.withEqualRows(budget))
                .filter(Objects::nonNull)
                .map(members -> members.cover(clauses, goal, budget))
                .filter(Objects::nonNull)
                .findFirst()
                .orElseGet(() -> ranked
                        ? find(relations, clauses, goal, budget)
                        : plain != null ? plain : asChains(relations, clauses, goal, budget));
    }

    /** Returns a cover without a sweep if there is one, or null if some case is never served. */
    public static @Nullable Cover find(List<Relation> relations, List<FilterClause> clauses, Goal goal, Budget budget) {
        Cover cover = asWritten(relations, clauses, goal, budget);
        return cover != null ? cover : asChains(relations, clauses, goal, budget);
    }

    private static @Nullable Cover asChains(
            List<Relation> relations, List<FilterClause> clauses, Goal goal, Budget budget) {
        Cover cover = null;
        List<UnionBranch> branches = new ArrayList<>();
        for (List<FilterClause> chains : DifferentIds.asChains(clauses)) {
            cover = asWritten(relations, chains, goal, budget);
            if (cover == null) {
                return null;
            }
            branches.addAll(cover.branches);
        }
        return cover == null ? null : new Cover(branches, cover.scale, List.of());
    }

    /** Like {@link #find}, without respelling the clauses. */
    public static @Nullable Cover asWritten(
            List<Relation> relations, List<FilterClause> clauses, Goal goal, Budget budget) {
        Ceilings ceilings = new Ceilings(relations, clauses, goal.ranking());
        RankScale scale = goal.ranking().isEmpty()
                ? RankScale.UNRANKED
                : new RankScale(
                        goal.mirrored(),
                        ceilings.of(goal.ranking().get(0)),
                        Relations.extent(relations, goal.ranking()).nullable());
        Cover swept = null;
        for (List<Case> cases : splits(relations, clauses)) {
            List<UnionBranch> branches = new MinimumSplit(relations, ceilings, budget).branches(cases, goal);
            if (branches == null) {
                continue;
            }
            Cover cover = new Cover(branches, scale, List.of());
            if (!cover.swept()) {
                return cover;
            }
            if (swept == null) {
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

    Cover with(MemberPivots more) {
        return new Cover(
                branches, scale, Stream.concat(pivots.stream(), Stream.of(more)).toList());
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

    /** Returns how the index of a branch is to weigh its pivots. Builds their sets, if no other branch has. */
    public List<Choice> choices(UnionBranch.Loaded branch, Workspace workspace) {
        List<Choice> choices = new ArrayList<>();
        int firstMember = branch.tables().size();
        for (MemberPivots each : pivots) {
            choices.add(each.choice(branch.tables(), firstMember, workspace));
            firstMember += each.size();
        }
        return choices;
    }

    /** Returns the bytes that stay reserved for the sets of members. */
    public long setBytes(Workspace workspace) {
        return pivots.stream().mapToLong(each -> each.built(workspace).bytes()).sum();
    }

    /** Builds every branch, and notes in the workspace the tables that the ranking refers to. */
    public Ranking build(Workspace workspace, int width) {
        List<IntTable> members = pivots.stream()
                .flatMap(each -> each.memberTables(workspace).stream())
                .toList();
        workspace.keep(members);
        workspace.keep(setBytes(workspace));
        List<Union.Part> parts = new ArrayList<>();
        for (UnionBranch branch : branches) {
            UnionBranch.Loaded loaded = branch.load(workspace);
            if (branches.size() > 1 && loaded.tables().stream().anyMatch(table -> table.size() == 0)) {
                continue;
            }
            RankedJoin join = loaded.join();
            Ranking ranking = branch.swept()
                    ? Sweep.build(join, workspace.budget())
                    : RankedIndex.build(join, choices(loaded, workspace), workspace.budget());
            workspace.keep(loaded.tables());
            parts.add(new Union.Part(
                    ranking,
                    Slots.of(loaded.tables()).reader(false, join.ranking()),
                    new RowMap(
                            Stream.concat(loaded.tables().stream().map(MemberPivots::withoutSlot), members.stream())
                                    .toList(),
                            width)));
        }
        return Union.of(parts, scale.ceiling(), width);
    }
}
