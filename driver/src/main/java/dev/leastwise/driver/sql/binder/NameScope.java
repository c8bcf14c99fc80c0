package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.sql.parser.Tokens;
import dev.leastwise.driver.sql.syntax.QuerySyntax;
import dev.leastwise.driver.sql.syntax.Syntax;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The names that an expression can use. Each scope hides those around it.
 *
 * @param aliases the select list's aliases so far, by folded name
 * @param definition a table that WITH defines here. Its query sees the scopes around this one
 */
record NameScope(
        List<VisibleTable> relations,
        Map<String, Expr> aliases,
        QuerySyntax.@Nullable Definition definition,
        @Nullable NameScope outer) {
    static final NameScope EMPTY = new NameScope(List.of(), Map.of(), null, null);

    /** A column of a relation. */
    record Place(VisibleTable relation, int column) {
        Output output(boolean qualified) {
            return qualified ? relation.column(column) : relation.unqualified(column);
        }
    }

    NameScope with(List<VisibleTable> inner) {
        return new NameScope(inner, new HashMap<>(), null, this);
    }

    NameScope with(QuerySyntax.Definition inner) {
        return new NameScope(List.of(), Map.of(), inner, this);
    }

    /** Returns the columns of this scope alone that a name could mean. */
    List<Place> matches(Syntax.Name name) {
        boolean qualified = !name.qualifier().isEmpty();
        List<Place> matches = new ArrayList<>(1);
        for (VisibleTable relation : qualified ? called(name.qualifier()) : relations) {
            int column = relation.find(name.name());
            if (column >= 0 && (qualified || !relation.isHidden(column))) {
                matches.add(new Place(relation, column));
            }
        }
        return matches;
    }

    /** Returns the column of this scope alone that a name means, if any. */
    @Nullable
    Place find(Syntax.Name name, Binding binding) {
        return only(matches(name), name, binding);
    }

    static @Nullable Place only(List<Place> matches, Syntax.Name name, Binding binding) {
        if (matches.size() > 1) {
            StringJoiner choices = new StringJoiner(" or ");
            for (Place match : matches) {
                choices.add(qualified(match.relation(), match.column()));
            }
            throw binding.failure(
                    name.at(),
                    SqlState.AMBIGUOUS_NAME,
                    "The column " + name.name() + " is ambiguous. Write " + choices + ".");
        }
        return matches.isEmpty() ? null : matches.get(0);
    }

    /** Returns the relations of this scope alone that a qualifier names. */
    List<VisibleTable> called(String qualifier) {
        List<VisibleTable> called = new ArrayList<>(1);
        for (int pass = 0; pass < 2 && called.isEmpty(); pass++) {
            for (VisibleTable relation : relations) {
                if (relation.isCalled(qualifier, pass == 1)) {
                    called.add(relation);
                }
            }
        }
        return called;
    }

    Failure unknownColumn(Syntax.Name name, Binding binding) {
        List<String> known = new ArrayList<>();
        boolean qualified = !name.qualifier().isEmpty();
        for (NameScope scope = this; scope != null; scope = scope.outer) {
            for (VisibleTable relation : qualified ? scope.called(name.qualifier()) : scope.relations) {
                for (int column = 0; column < relation.size(); column++) {
                    known.add(relation.name(column));
                }
            }
            known.addAll(qualified ? Set.of() : new TreeSet<>(scope.aliases.keySet()));
        }
        if (qualified && known.isEmpty()) {
            return unknownTable(name.at(), name.qualifier(), binding);
        }
        String advice = Names.suggestion(name.name(), known);
        if (advice.isEmpty()) {
            advice = binding.tokens.kind(name.at()) == Tokens.Kind.QUOTED_NAME && !qualified
                    ? " If it is a text, put it in single quotes."
                    : " DESCRIBE lists the columns of a table.";
        }
        String written = qualified ? name.qualifier() + "." + name.name() : name.name();
        return binding.failure(name.at(), SqlState.UNKNOWN_COLUMN, "There is no column " + written + "." + advice);
    }

    Failure unknownTable(int at, String qualifier, Binding binding) {
        List<String> known = new ArrayList<>();
        for (NameScope scope = this; scope != null; scope = scope.outer) {
            for (VisibleTable relation : scope.relations) {
                if (!relation.alias().isEmpty()) {
                    known.add(relation.alias());
                }
            }
        }
        String advice = known.isEmpty() ? "" : " The tables in sight are " + String.join(", ", known) + ".";
        return binding.failure(
                at,
                SqlState.UNKNOWN_TABLE,
                "No table is called " + qualifier + " here." + advice + Names.suggestion(qualifier, known));
    }

    private static String qualified(VisibleTable relation, int column) {
        return (relation.alias().isEmpty() ? "<alias>" : relation.alias()) + "." + relation.name(column);
    }
}
