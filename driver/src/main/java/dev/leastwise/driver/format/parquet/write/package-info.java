/** Internal: writes Parquet. */
@NullMarked
package dev.leastwise.driver.format.parquet.write;

import org.jspecify.annotations.NullMarked;
