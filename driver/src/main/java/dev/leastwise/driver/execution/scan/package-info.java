/** Reads one table in batches, on every core, and no more of it than a query needs. */
@NullMarked
package dev.leastwise.driver.execution.scan;

import org.jspecify.annotations.NullMarked;
