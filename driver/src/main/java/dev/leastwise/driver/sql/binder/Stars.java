package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.sql.syntax.Syntax;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Expands {@code *} and {@code t.*}. */
final class Stars {
    private Stars() {}

    static List<Output> expand(Binding binding, NameScope scope, Syntax.Star star) {
        boolean qualified = !star.qualifier().isEmpty();
        List<VisibleTable> relations = qualified ? scope.called(star.qualifier()) : scope.relations();
        if (relations.isEmpty()) {
            throw qualified
                    ? scope.unknownTable(star.at(), star.qualifier(), binding)
                    : binding.failure(star.at(), SqlState.SYNTAX, "SELECT * needs a FROM clause.");
        }
        Set<NameScope.Place> excluded = excluded(binding, NameScope.EMPTY.with(relations), star);
        List<Output> columns = new ArrayList<>();
        for (VisibleTable relation : relations) {
            for (int column = 0; column < relation.size(); column++) {
                if ((qualified || !relation.isHidden(column))
                        && (excluded.isEmpty() || !excluded.contains(new NameScope.Place(relation, column)))) {
                    Output output = qualified ? relation.column(column) : relation.unqualified(column);
                    binding.repeat(output.expr(), star.at());
                    columns.add(output);
                }
            }
        }
        return columns;
    }

    private static Set<NameScope.Place> excluded(Binding binding, NameScope scope, Syntax.Star star) {
        Set<NameScope.Place> excluded = new HashSet<>();
        for (Syntax.Name name : star.excluded()) {
            String qualifier = name.qualifier().isEmpty() ? star.qualifier() : name.qualifier();
            List<NameScope.Place> matches = scope.matches(new Syntax.Name(name.at(), qualifier, name.name()));
            if (matches.isEmpty()) {
                throw scope.unknownColumn(name, binding);
            }
            excluded.addAll(matches);
        }
        return excluded;
    }
}
