package dev.leastwise.engine.conditions;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Operator;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.hypergraph.BadPaths;
import dev.leastwise.engine.hypergraph.Hypergraph;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.recipe.Aliased;
import dev.leastwise.engine.recipe.Relation;
import dev.leastwise.engine.recipe.Relations;
import dev.leastwise.engine.recipe.Workspace;
import dev.leastwise.engine.rows.FilterClause;
import dev.leastwise.engine.rows.IntTable;
import dev.leastwise.engine.sweep.Sweep;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One join of a disjoint union, with a layout that the index or a sweep serves. */
public final class UnionBranch {
    private static final int[] NO_ROWS = new int[0];

    private final List<Relation> relations;
    private final InequalityLayout layout;
    private final Ceilings ceilings;
    private final boolean swept;

    /**
     * A branch with its rows.
     *
     * @param tables the atoms of the join, with the origins of their rows
     */
    public record Loaded(RankedJoin join, List<IntTable> tables) {}

    private UnionBranch(List<Relation> relations, InequalityLayout layout, Ceilings ceilings, boolean swept) {
        this.relations = relations;
        this.layout = layout;
        this.ceilings = ceilings;
        this.swept = swept;
    }

    /** Returns the best branch for a case, or null if nothing serves it. */
    static @Nullable UnionBranch find(List<Relation> base, Case part, Goal goal, Ceilings ceilings, Budget budget) {
        List<Relation> relations = withEqualities(base, part.equalities());
        if (!part.equalities().isEmpty() && !Relations.graph(relations).acyclic()) {
            return null;
        }
        for (Condition test : part.tests()) {
            relations = Relations.filter(relations, FilterClause.of(test));
        }
        List<ScoreInequality> across = new ArrayList<>();
        for (ScoreInequality inequality : part.inequalities()) {
            if (Relations.local(relations, List.of(inequality.bound(), inequality.other()))) {
                relations = Relations.filter(relations, inequality.asTest());
            } else {
                across.add(inequality);
            }
        }
        List<String> ranking = deciding(goal, part.inequalities(), relations);
        UnionBranch sweep = null;
        for (InequalityLayout layout : InequalityLayout.candidates(relations, goal, ranking, across)) {
            budget.checkpoint();
            UnionBranch branch = new UnionBranch(relations, layout, ceilings, false);
            RankedJoin shape = branch.shape();
            if (goal.indexed().test(shape)) {
                return branch;
            }
            if (sweep == null && goal.maySweep() && Sweep.serves(shape)) {
                sweep = new UnionBranch(relations, layout, ceilings, true);
            }
        }
        return sweep;
    }

    /** Makes each equality a join, by giving both names to every relation that has either. */
    private static List<Relation> withEqualities(List<Relation> base, List<Case.Equality> equalities) {
        List<Relation> relations = base;
        for (Case.Equality equality : equalities) {
            String one = equality.one();
            String other = equality.other();
            relations =
                    Relations.filter(
                                    relations,
                                    FilterClause.of(new Condition.Compare(one, Operator.EQUAL, Score.least(other))))
                            .stream()
                            .map(relation -> {
                                boolean hasOne = relation.variables().contains(one);
                                return hasOne == relation.variables().contains(other)
                                        ? relation
                                        : new Aliased(relation, hasOne ? one : other, hasOne ? other : one);
                            })
                            .toList();
        }
        return relations;
    }

    /** Drops the variables of the score that the inequalities keep from lying below another of them. */
    private static List<String> deciding(Goal goal, List<ScoreInequality> inequalities, List<Relation> relations) {
        List<String> deciding = new ArrayList<>(goal.ranking());
        for (String variable : goal.ranking()) {
            if (!deciding.contains(variable)) {
                continue;
            }
            List<String> above = new ArrayList<>(List.of(variable));
            for (int i = 0; i < above.size(); i++) {
                String low = above.get(i);
                boolean known = !Relations.extent(relations, low).nullable();
                for (ScoreInequality inequality : inequalities) {
                    ScoreInequality turned =
                            inequality.mirrored() == goal.mirrored() ? inequality : inequality.flipped();
                    if (known && turned.bound().equals(low) && !above.contains(turned.other())) {
                        above.add(turned.other());
                    }
                }
            }
            deciding.removeAll(above.subList(1, above.size()));
        }
        return deciding;
    }

    /** Returns whether the branch has no index, and so takes a sweep. */
    boolean swept() {
        return swept;
    }

    /** Returns the path that keeps a swept branch from having an index. */
    List<String> badPath() {
        RankedJoin shape = shape();
        BadPaths paths = new BadPaths(Hypergraph.of(shape.atoms()));
        return shape.limits().isEmpty()
                ? paths.ofRanking(shape.ranking())
                : paths.ofFilter(
                        shape.limits().get(0).bound(), shape.limits().get(0).variables());
    }

    /** Returns the join without its rows. */
    public RankedJoin shape() {
        Set<String> joining = Relations.graph(relations).joinVariables();
        return join(relations.stream()
                .map(relation -> new IntTable(0, columns(relation, joining, coding -> NO_ROWS), List.of()))
                .toList());
    }

    public Loaded load(Workspace workspace) {
        Set<String> joining = Relations.graph(relations).joinVariables();
        List<IntTable> tables = new ArrayList<>();
        for (Relation relation : relations) {
            List<String> needed = relation.variables().stream()
                    .filter(variable -> !layout.codings(variable, joining.contains(variable))
                            .isEmpty())
                    .toList();
            IntTable table = workspace.load(relation, needed);
            Map<String, int[]> columns = columns(
                    relation,
                    joining,
                    coding -> coding.apply(
                            table.column(coding.variable()),
                            relation.extent(coding.variable()).nullable(),
                            coding.mirrored() ? ceilings.of(coding.variable()) : 0,
                            workspace));
            tables.add(new IntTable(table.size(), columns, table.origins()));
        }
        return new Loaded(join(tables), tables);
    }

    private Map<String, int[]> columns(Relation relation, Set<String> joining, Function<Coding, int[]> values) {
        Map<String, int[]> columns = new LinkedHashMap<>();
        for (String variable : relation.variables()) {
            layout.codings(variable, joining.contains(variable))
                    .forEach(coding -> columns.put(coding.name(), values.apply(coding)));
        }
        return columns;
    }

    private RankedJoin join(List<IntTable> tables) {
        return layout.join(IntStream.range(0, tables.size())
                .mapToObj(i -> new Atom(
                        Integer.toString(i), tables.get(i).size(), tables.get(i).columns()))
                .toList());
    }
}
