/** Internal: what a query needs of a table, whatever its format. */
@NullMarked
package dev.leastwise.driver.table;

import org.jspecify.annotations.NullMarked;
