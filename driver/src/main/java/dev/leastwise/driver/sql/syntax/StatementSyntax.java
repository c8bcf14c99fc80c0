package dev.leastwise.driver.sql.syntax;

import org.jspecify.annotations.Nullable;

/** A statement as it is written. {@code query} is null only for SHOW TABLES. */
public record StatementSyntax(Kind kind, @Nullable QuerySyntax query, int parameterCount) {
    public enum Kind {
        RUN,
        EXPLAIN,
        EXPLAIN_ANALYZE,
        /** Its query is {@code SELECT * FROM} the table. */
        DESCRIBE_TABLE,
        DESCRIBE_QUERY,
        SHOW_TABLES
    }
}
