package dev.leastwise.driver.query;

/** What a statement asks for. */
public sealed interface Command {
    record Run(Select select) implements Command {}

    record Explain(Select select, boolean analyze) implements Command {}

    record Describe(Source.Stored table) implements Command {}

    /** DESCRIBE of a query. */
    record DescribeQuery(Select select) implements Command {}

    record ShowTables() implements Command {}
}
