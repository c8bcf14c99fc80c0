package dev.leastwise.engine.recipe;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.rows.Extent;
import dev.leastwise.engine.rows.FilterClause;
import dev.leastwise.engine.rows.IntTable;
import dev.leastwise.engine.rows.Masks;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The rows that meet some clauses. Equal filters are equal relations, so the branches of a union share their rows. */
record Filtered(Relation source, Set<FilterClause> clauses, Set<String> variables) implements Relation {
    static Relation of(Relation relation, FilterClause clause) {
        if (clause.only() instanceof Condition.Within within
                && within.values().equals(Ranges.NOT_NULL)
                && !Relations.extent(List.of(relation), within.score().variables())
                        .nullable()) {
            return relation;
        }
        if (relation instanceof Filtered filtered) {
            Set<FilterClause> more = new LinkedHashSet<>(filtered.clauses);
            more.add(clause);
            return new Filtered(filtered.source, more, filtered.variables);
        }
        return new Filtered(relation, Set.of(clause), relation.variables());
    }

    @Override
    public Set<Integer> slots() {
        return source.slots();
    }

    @Override
    public Extent extent(String variable) {
        Extent extent = source.extent(variable);
        return extent.withNullable(
                extent.nullable() && clauses.stream().noneMatch(clause -> clause.rejectsNull(variable)));
    }

    @Override
    public boolean uniqueOn(Set<String> key, Budget budget) {
        return source.uniqueOn(key, budget);
    }

    @Override
    public IntTable compute(Workspace workspace) {
        IntTable table = workspace.load(source);
        BitSet rows = Masks.all(table.size());
        clauses.forEach(clause -> rows.and(Masks.matching(table, clause, workspace.budget())));
        return table.project(variables).select(rows, workspace.budget());
    }
}
