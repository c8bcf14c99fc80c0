package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Fields;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.sql.parser.Tokens;
import dev.leastwise.driver.sql.syntax.Syntax;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The column {@code filename} that every table of the catalog has. It lies past {@link VisibleTable#size}, so only an
 * expression that names it finds it, and only where the name means nothing else.
 */
final class HiddenFileName {
    private HiddenFileName() {}

    /** Leaves a table as it is, unless the statement has the column's name somewhere other than at {@code table}. */
    static Source.Scan addTo(Source.Scan scan, Tokens tokens, int table) {
        String name = Field.FILE_NAME.name();
        for (int token = 0; token < tokens.count(); token++) {
            boolean named = tokens.kind(token) == Tokens.Kind.QUOTED_NAME
                    ? tokens.value(token).equalsIgnoreCase(name)
                    : tokens.is(token, name);
            if (named && token != table) {
                List<Field> fields = Fields.withFileName(scan.fields());
                return new Source.Scan(
                        scan.id(), scan.alias(), scan.name(), scan.table().withFileName(), fields);
            }
        }
        return scan;
    }

    static boolean isLastOf(List<Field> fields) {
        return !fields.isEmpty() && fields.get(fields.size() - 1).equals(Field.FILE_NAME);
    }

    /** Returns the column of one scope that a name in an expression means, be it a real one or the hidden one. */
    static NameScope.@Nullable Place find(NameScope scope, Syntax.Name name, Binding binding) {
        NameScope.Place real = scope.find(name, binding);
        return real != null || !VisibleTable.sameName(name.name(), Field.FILE_NAME.name()) || isTaken(scope, name)
                ? real
                : NameScope.only(places(scope, name), name, binding);
    }

    /** An alias that is computed from the hidden column gives way to it, as it would to a real one. */
    private static boolean isTaken(NameScope scope, Syntax.Name name) {
        for (NameScope level = scope; level != null; level = level.outer()) {
            Expr aliased = name.qualifier().isEmpty() ? level.aliases().get(Field.FILE_NAME.name()) : null;
            List<Expr> hidden =
                    Lists.map(places(level, name), place -> place.output(true).expr());
            if (!level.matches(name).isEmpty() || (aliased != null && !Exprs.any(List.of(aliased), hidden::contains))) {
                return true;
            }
        }
        return false;
    }

    private static List<NameScope.Place> places(NameScope scope, Syntax.Name name) {
        List<NameScope.Place> places = new ArrayList<>();
        for (VisibleTable table : name.qualifier().isEmpty() ? scope.relations() : scope.called(name.qualifier())) {
            if (table.hasFileName()) {
                places.add(new NameScope.Place(table, table.size()));
            }
        }
        return places;
    }
}
