package dev.leastwise.driver.sql;

import dev.leastwise.driver.base.Work;
import dev.leastwise.driver.catalog.Catalog;
import dev.leastwise.driver.column.SqlType;
import dev.leastwise.driver.query.Command;
import dev.leastwise.driver.query.Expr;
import java.util.List;
import java.util.function.Function;

/** One statement that has been parsed, to be bound any number of times, by any thread. */
public final class ParsedSql {
    private ParsedSql() {}

    /** Parses one statement, or fails with the place of the fault. A text seen lately is not parsed again. */
    public static ParsedSql parse(String sql) {
        throw new UnsupportedOperationException();
    }

    public int parameterCount() {
        throw new UnsupportedOperationException();
    }

    /**
     * Resolves names, checks types, fills in the parameters and flattens subqueries.
     *
     * @param tables finds a table by name, and is asked once for each name
     */
    public Command bind(Function<String, Catalog.Entry> tables, List<Expr.Literal> parameters, Work work) {
        throw new UnsupportedOperationException();
    }

    /** Binds without values, to learn the types of the result and of the parameters. */
    public Outline outline(Function<String, Catalog.Entry> tables, Work work) {
        throw new UnsupportedOperationException();
    }

    /**
     * A statement whose parameters are NULLs.
     *
     * @param parameterTypes as each place suggests, or VARCHAR where it suggests nothing
     */
    public record Outline(Command command, List<SqlType> parameterTypes) {}
}
