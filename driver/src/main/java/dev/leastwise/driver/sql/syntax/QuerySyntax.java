package dev.leastwise.driver.sql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A SELECT as it is written.
 *
 * @param groupBy null if there is no GROUP BY, and empty for {@code GROUP BY ()}
 */
public record QuerySyntax(
        int at,
        List<Definition> with,
        boolean distinct,
        List<Item> items,
        @Nullable From from,
        @Nullable Syntax where,
        @Nullable List<Syntax> groupBy,
        @Nullable Syntax having,
        List<Syntax.SortKey> order,
        @Nullable Syntax offset,
        @Nullable Syntax limit) {

    /** Returns {@code SELECT * FROM from}. */
    public static QuerySyntax everythingFrom(int at, From from) {
        List<Item> star = List.of(new Item(new Syntax.Star(at, "", List.of()), null, at, at));
        return new QuerySyntax(at, List.of(), false, star, from, null, null, null, List.of(), null, null);
    }

    /** An entry of the select list, written in the tokens from {@code from} to before {@code to}. */
    public record Item(Syntax expr, @Nullable String alias, int from, int to) {}

    /** A table's name in a query, with new names for its first columns. */
    public record Alias(int at, String name, List<String> columns) {}

    /** An entry of a WITH. */
    public record Definition(Alias alias, QuerySyntax query) {}

    /** A FROM clause, or a part of one. */
    public sealed interface From {}

    public record Named(int at, String name, @Nullable Alias alias) implements From {}

    public record Nested(QuerySyntax query, @Nullable Alias alias) implements From {}

    /** An inner join. A cross product has no condition of any kind. */
    public record Join(
            int at, From left, From right, @Nullable Syntax on, List<Syntax.Name> using, boolean natural)
            implements From {}

    /** A join in parentheses that has an alias. */
    public record Group(From from, Alias alias) implements From {}
}
