package dev.leastwise.engine.ties;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.conditions.Case;
import dev.leastwise.engine.conditions.Cases;
import dev.leastwise.engine.hypergraph.Hypergraph;
import dev.leastwise.engine.hypergraph.JoinTree;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.recipe.StoredRelation;
import dev.leastwise.engine.rows.FilterClause;
import dev.leastwise.engine.rows.IntTable;
import dev.leastwise.engine.rows.Masks;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** A full acyclic query whose answers agree on the sort keys so far. */
public record Tie(List<IntTable> tables, List<FilterClause> clauses) {
    long rowCount() {
        return tables.stream().mapToLong(IntTable::size).sum();
    }

    Hypergraph graph() {
        return new Hypergraph(
                tables.stream().map(table -> table.columns().keySet()).toList());
    }

    /**
     * Returns the answers whose score is one of {@code values}. If most rows take no part in them, the others are copied,
     * so that the next keys work on small tables.
     */
    Tie within(Score score, Ranges values, Budget budget) {
        Condition.Within within = new Condition.Within(score, values);
        List<FilterClause> narrower = new ArrayList<>(clauses);
        narrower.add(FilterClause.of(within));
        List<BitSet> live =
                tables.stream().map(table -> new BitSet(table.size())).toList();
        for (Case part : cases(within, budget)) {
            List<BitSet> rows = joining(part.tests(), budget);
            for (int i = 0; i < rows.size(); i++) {
                live.get(i).or(rows.get(i));
            }
        }
        if (live.stream().mapToLong(BitSet::cardinality).sum() > rowCount() / 4) {
            return new Tie(tables, narrower);
        }
        return new Tie(
                IntStream.range(0, tables.size())
                        .mapToObj(i -> tables.get(i).select(live.get(i), budget))
                        .toList(),
                narrower);
    }

    private List<Case> cases(Condition.Within within, Budget budget) {
        List<IntTable> scored = tables.stream()
                .map(table -> table.project(VariableSets.common(
                        table.columns().keySet(), within.score().variables())))
                .toList();
        return new Cases(StoredRelation.of(scored, Set.of(), budget)).byRange(within);
    }

    /** Returns the rows that pass some tests and still join: a full reduction, from the smallest table outwards. */
    private List<BitSet> joining(List<Condition> tests, Budget budget) {
        Hypergraph graph = graph();
        List<BitSet> rows =
                tables.stream().map(table -> Masks.all(table.size())).toList();
        for (Condition test : tests) {
            int holder = graph.holder(VariableSets.of(test));
            rows.get(holder).and(Masks.matching(tables.get(holder), FilterClause.of(test), budget));
        }
        int root = rows.indexOf(Collections.min(rows, Comparator.comparingInt(BitSet::cardinality)));
        if (rows.get(root).isEmpty()) {
            rows.forEach(BitSet::clear);
            return rows;
        }
        JoinTree tree = JoinTree.of(graph).rootedAt(root);
        List<Integer> children = tree.topDown().subList(1, tables.size());
        children.forEach(child -> reduce(rows, child, tree.parent(child), graph, budget));
        for (int i = children.size() - 1; i >= 0; i--) {
            reduce(rows, tree.parent(children.get(i)), children.get(i), graph, budget);
        }
        children.forEach(child -> reduce(rows, child, tree.parent(child), graph, budget));
        return rows;
    }

    private void reduce(List<BitSet> rows, int table, int other, Hypergraph graph, Budget budget) {
        Masks.semijoin(
                tables.get(table),
                rows.get(table),
                tables.get(other),
                rows.get(other),
                graph.shared(table, other),
                budget);
    }
}
