/** Internal: what a query needs of a table, whatever its format. */
@NullMarked
package dev.leastwise.driver.format;

import org.jspecify.annotations.NullMarked;
