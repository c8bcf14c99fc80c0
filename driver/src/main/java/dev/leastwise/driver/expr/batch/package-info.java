/** Internal: evaluates expressions over many rows of a table at once. */
@NullMarked
package dev.leastwise.driver.expr.batch;

import org.jspecify.annotations.NullMarked;
