package dev.leastwise.driver.plan;

import java.util.List;

/** What a statement asks for. */
public sealed interface Command {
    /**
     * A query. If it had subqueries, its text may not be able to name the tables that its columns come from.
     *
     * @param rewritten the constructs of the text, such as LEFT JOIN, that the plan has only in other terms
     */
    record Run(LogicalPlan.Project query, List<String> labels, boolean hadSubqueries, List<String> rewritten)
            implements Command {}

    record Explain(Run statement, boolean analyze) implements Command {}

    record Describe(Source.Scan table) implements Command {}

    /** DESCRIBE of a query. */
    record DescribeQuery(Run statement) implements Command {}

    record ShowTables() implements Command {}
}
