/** Internal: the planner's entry. Checks a query, hands it to the right planner, and reports in the query's names. */
@NullMarked
package dev.leastwise.engine.plan;

import org.jspecify.annotations.NullMarked;
