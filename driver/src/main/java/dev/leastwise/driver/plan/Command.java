package dev.leastwise.driver.plan;

/** What a statement asks for. */
public sealed interface Command {
    /** A query. If it had subqueries, its text may not be able to name the tables that its columns come from. */
    record Run(Select select, boolean hadSubqueries) implements Command {}

    record Explain(Select select, boolean analyze) implements Command {}

    record Describe(Source.Stored table) implements Command {}

    /** DESCRIBE of a query. */
    record DescribeQuery(Select select) implements Command {}

    record ShowTables() implements Command {}
}
