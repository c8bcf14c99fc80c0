/** Internal: cursors over the rows of a result. */
@NullMarked
package dev.leastwise.driver.execution.cursor;

import org.jspecify.annotations.NullMarked;
