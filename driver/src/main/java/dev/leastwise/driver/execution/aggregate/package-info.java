/** Internal: aggregates and GROUP BY, from an index where one serves and otherwise from a scan. */
@NullMarked
package dev.leastwise.driver.execution.aggregate;

import org.jspecify.annotations.NullMarked;
