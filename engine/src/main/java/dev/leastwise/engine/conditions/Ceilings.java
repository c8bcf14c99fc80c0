package dev.leastwise.engine.conditions;

import dev.leastwise.engine.hypergraph.Hypergraph;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.recipe.Relation;
import dev.leastwise.engine.recipe.Relations;
import dev.leastwise.engine.rows.FilterClause;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;

/**
 * The value that each variable is mirrored about. Variables that are ranked or compared together must share one, and
 * it is their largest value, so that mirrored values stay as small as the others.
 */
final class Ceilings {
    private final List<Relation> relations;
    private final Hypergraph links;

    Ceilings(List<Relation> relations, List<FilterClause> clauses, List<String> ranking) {
        this.relations = relations;
        this.links =
                new Hypergraph(clauses.stream().map(FilterClause::variables).toList()).with(new HashSet<>(ranking));
    }

    int of(String variable) {
        List<String> linked = new ArrayList<>(List.of(variable));
        for (int i = 0; i < linked.size(); i++) {
            linked.addAll(VariableSets.without(links.neighbourhood(linked.get(i)), linked));
        }
        return Relations.extent(relations, linked).max();
    }
}
