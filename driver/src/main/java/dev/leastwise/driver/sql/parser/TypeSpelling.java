package dev.leastwise.driver.sql.parser;

import dev.leastwise.driver.sql.syntax.Syntax;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A type's name in the tokens, which ends before token {@code end}. */
record TypeSpelling(Syntax.TypeName type, int end) {
    private static final int LONGEST_ARGUMENT = 9;

    /** Reads a name such as {@code INT}, {@code DOUBLE PRECISION} or {@code TIMESTAMP(3) WITH TIME ZONE}. */
    static @Nullable TypeSpelling at(Tokens tokens, int start) {
        if (tokens.kind(start) != Tokens.Kind.WORD) {
            return null;
        }
        String name = tokens.upper(start);
        int end = start + 1;
        if (name.equals("DOUBLE") && tokens.is(end, "PRECISION")) {
            end++;
        } else if (name.startsWith("CHAR") && tokens.is(end, "VARYING")) {
            name = "VARCHAR";
            end++;
        }
        List<Integer> arguments = new ArrayList<>();
        if (tokens.is(end, "(")) {
            do {
                end++;
                if (!tokens.isWholeNumber(end) || tokens.text(end).length() > LONGEST_ARGUMENT) {
                    return null;
                }
                arguments.add(Integer.valueOf(tokens.value(end++)));
            } while (tokens.is(end, ","));
            if (!tokens.is(end++, ")")) {
                return null;
            }
        }
        boolean zoned = tokens.is(end, "WITH");
        if ((zoned || tokens.is(end, "WITHOUT")) && tokens.is(end + 1, "TIME") && tokens.is(end + 2, "ZONE")) {
            name = zoned ? name + " WITH TIME ZONE" : name;
            end += 3;
        }
        return new TypeSpelling(new Syntax.TypeName(name, List.copyOf(arguments)), end);
    }
}
