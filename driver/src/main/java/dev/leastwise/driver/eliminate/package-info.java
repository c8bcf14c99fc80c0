/** Internal: writes a query as Parquet relations and one statement of plain joins, for other engines to run. */
@NullMarked
package dev.leastwise.driver.eliminate;

import org.jspecify.annotations.NullMarked;
