package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.sql.syntax.Syntax;
import dev.leastwise.driver.type.SqlType;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The functions of JDBC's {@code {fn …}} escape whose arguments or meaning differ from those of plain SQL. */
final class JdbcFunctions {
    private JdbcFunctions() {}

    /** Returns the call in plain SQL, or null if it is that already. */
    static @Nullable Syntax translate(Syntax.Call call) {
        List<Syntax> arguments = call.arguments();
        int at = call.at();
        return switch (call.function() + "/" + arguments.size()) {
            case "log/1" -> Syntax.Call.of("ln", arguments);
            case "length/1" -> Syntax.Call.of("length", List.of(Syntax.Call.of("rtrim", arguments)));
            case "concat/2" -> Syntax.Call.of("||", arguments);
            case "locate/2" -> Syntax.Call.of("strpos", List.of(arguments.get(1), arguments.get(0)));
            case "dayofweek/1" -> {
                Syntax one = new Syntax.Constant(at, new Expr.Literal(1L, SqlType.INTEGER));
                yield Syntax.Call.of("+", List.of(Syntax.Call.of("dayofweek", arguments), one));
            }
            case "convert/2" -> {
                Syntax.TypeName type = new Syntax.TypeName(keyword(arguments.get(1), "SQL_"), List.of());
                yield new Syntax.Cast(at, arguments.get(0), type, false);
            }
            case "timestampadd/3" ->
                Syntax.Call.of("+", List.of(arguments.get(2), new Syntax.Interval(at, arguments.get(1), unit(call))));
            case "timestampdiff/3" ->
                Syntax.Call.of(
                        "date_diff", List.of(Syntax.Constant.text(at, unit(call)), arguments.get(1), arguments.get(2)));
            default -> null;
        };
    }

    private static String unit(Syntax.Call call) {
        return Names.fold(keyword(call.arguments().get(0), "SQL_TSI_"));
    }

    private static String keyword(Syntax argument, String prefix) {
        if (argument instanceof Syntax.Constant constant && constant.value().value() instanceof String text) {
            return text;
        }
        if (!(argument instanceof Syntax.Name name) || !name.qualifier().isEmpty()) {
            throw new Failure(SqlState.SYNTAX, "This JDBC function takes a keyword that starts with " + prefix + ".");
        }
        String keyword = name.name().toUpperCase(Locale.ROOT);
        return keyword.startsWith(prefix) ? keyword.substring(prefix.length()) : keyword;
    }
}
