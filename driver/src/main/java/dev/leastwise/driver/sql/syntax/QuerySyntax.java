package dev.leastwise.driver.sql.syntax;

import dev.leastwise.driver.plan.LogicalPlan;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A query as it is written. A set operation or VALUES has the form {@code SELECT * FROM} that. */
public record QuerySyntax(
        int at,
        List<Definition> with,
        Select select,
        List<Syntax.SortKey> order,
        @Nullable Syntax offset,
        @Nullable Syntax limit) {
    /** Returns {@code SELECT * FROM from}. */
    public static QuerySyntax everythingFrom(int at, From from) {
        List<Item> star = List.of(new Item(new Syntax.Star(at, "", List.of()), null, at, at));
        return of(at, new Select(false, List.of(), star, from, null, null, null, List.of(), null));
    }

    public static QuerySyntax of(int at, Select select) {
        return new QuerySyntax(at, List.of(), select, List.of(), null, null);
    }

    /**
     * The clauses from SELECT to QUALIFY.
     *
     * @param distinct false for DISTINCT ON
     * @param groupBy null if there is no GROUP BY, and empty for {@code GROUP BY ()}. ROLLUP, CUBE and GROUPING SETS are calls
     */
    public record Select(
            boolean distinct,
            List<Syntax> distinctOn,
            List<Item> items,
            @Nullable From from,
            @Nullable Syntax where,
            @Nullable List<Syntax> groupBy,
            @Nullable Syntax having,
            List<NamedWindow> windows,
            @Nullable Syntax qualify) {
        public Select withItems(List<Item> others) {
            return new Select(distinct, distinctOn, others, from, where, groupBy, having, windows, qualify);
        }
    }

    /** An entry of a WINDOW clause. */
    public record NamedWindow(String name, WindowSyntax window) {}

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

    /** A join. A cross product has no condition of any kind. */
    public record Join(
            int at,
            LogicalPlan.Join.Kind kind,
            From left,
            From right,
            @Nullable Syntax on,
            List<Syntax.Name> using,
            boolean natural)
            implements From {}

    /** Two or more queries with the same operator between them. */
    public record Combined(int at, SetOperator operator, boolean all, List<QuerySyntax> operands) implements From {}

    /** The set operations. */
    public enum SetOperator {
        UNION,
        INTERSECT,
        EXCEPT
    }

    /** The rows of VALUES. */
    public record Listed(int at, List<List<Syntax>> rows) implements From {}

    /** A join in parentheses that has an alias. */
    public record Group(From from, Alias alias) implements From {}
}
