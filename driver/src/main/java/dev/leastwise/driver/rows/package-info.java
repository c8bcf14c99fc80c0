/** Internal: cursors over the rows of a result. */
@NullMarked
package dev.leastwise.driver.rows;

import org.jspecify.annotations.NullMarked;
