package dev.leastwise.driver.session;

import dev.leastwise.driver.base.Failure;
import dev.leastwise.driver.column.SqlType;
import dev.leastwise.driver.query.Expr;
import dev.leastwise.driver.sql.ParsedSql;
import dev.leastwise.driver.table.Field;
import java.util.List;

/**
 * One connection's view of its folder. Safe to share between threads. Its methods throw {@link Failure}; the caller
 * also turns any other exception, an OutOfMemoryError or a StackOverflowError into an error of its own.
 */
public final class Session implements AutoCloseable {
    private Session() {}

    public static Session open(Settings settings) {
        throw new UnsupportedOperationException();
    }

    /** Returns the names of the tables, sorted. */
    public List<String> tableNames() {
        throw new UnsupportedOperationException();
    }

    /** Returns the columns of a table, without reading the whole of a large file. */
    public List<Field> fields(String table, Control control) {
        throw new UnsupportedOperationException();
    }

    /** Tells what a statement takes and gives, without running it. */
    public Signature describe(ParsedSql sql, Control control) {
        throw new UnsupportedOperationException();
    }

    public Result execute(ParsedSql sql, List<Expr.Literal> parameters, Control control) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void close() {}

    /** The parameters and the columns of a statement. */
    public record Signature(List<SqlType> parameterTypes, List<Result.Heading> headings) {}
}
