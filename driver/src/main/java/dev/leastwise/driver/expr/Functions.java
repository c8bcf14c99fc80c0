package dev.leastwise.driver.expr;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.plan.Expr;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Finds a function by its name. Aliases are resolved first, so that two spellings give equal expressions. */
final class Functions {
    private static final Map<String, String> ALIASES = Map.ofEntries(
            Map.entry("ceiling", "ceil"),
            Map.entry("truncate", "trunc"),
            Map.entry("mod", "%"),
            Map.entry("pow", "^"),
            Map.entry("power", "^"),
            Map.entry("ifnull", "coalesce"),
            Map.entry("len", "length"),
            Map.entry("char_length", "length"),
            Map.entry("character_length", "length"),
            Map.entry("lcase", "lower"),
            Map.entry("ucase", "upper"),
            Map.entry("substr", "substring"),
            Map.entry("instr", "strpos"),
            Map.entry("position", "strpos"),
            Map.entry("prefix", "starts_with"),
            Map.entry("suffix", "ends_with"),
            Map.entry("char", "chr"),
            Map.entry("extract", "date_part"),
            Map.entry("datepart", "date_part"),
            Map.entry("datetrunc", "date_trunc"),
            Map.entry("datediff", "date_diff"),
            Map.entry("timestampdiff", "date_diff"),
            Map.entry("current_timestamp", "now"),
            Map.entry("curdate", "current_date"),
            Map.entry("today", "current_date"),
            Map.entry("curtime", "current_time"),
            Map.entry("localtime", "current_time"));

    /** The names that only SQL's own syntax gives. */
    private static final Set<String> SPECIAL_FORMS =
            Set.of("like", "ilike", "is distinct from", "try_cast", "add_interval");

    private static final Map<String, FunctionTable> TABLES = new HashMap<>();

    static {
        for (FunctionTable table : List.of(
                new GeneralFunctions(),
                new Arithmetic(),
                new Rounding(),
                new MathFunctions(),
                new TextFunctions(),
                new PatternFunctions(),
                new DateFunctions(),
                new DateArithmetic())) {
            for (String name : table.names()) {
                TABLES.put(name, table);
            }
        }
    }

    private Functions() {}

    static Expr bind(String spelling, List<Expr> operands, Instant now) {
        String name = ALIASES.getOrDefault(spelling, spelling);
        return table(name).bind(new Arguments(name, spelling, List.copyOf(operands), now));
    }

    static Cell compile(Operation operation) {
        return table(operation.name).compile(operation);
    }

    static List<String> names(Typing.Family family) {
        return callable().stream()
                .filter(name -> table(ALIASES.getOrDefault(name, name)).family() == family)
                .toList();
    }

    private static FunctionTable table(String name) {
        FunctionTable table = TABLES.get(name);
        if (table == null) {
            throw new Failure(
                    SqlState.UNKNOWN_FUNCTION,
                    "There is no function " + name + "." + Names.suggestion(name, callable()));
        }
        return table;
    }

    private static Set<String> callable() {
        Set<String> names = new TreeSet<>(TABLES.keySet());
        names.addAll(ALIASES.keySet());
        names.removeIf(name -> SPECIAL_FORMS.contains(name) || !Character.isLetter(name.charAt(0)));
        return names;
    }
}
