/** Internal: reads the values of a Parquet file. */
@NullMarked
package dev.leastwise.driver.format.parquet;

import org.jspecify.annotations.NullMarked;
