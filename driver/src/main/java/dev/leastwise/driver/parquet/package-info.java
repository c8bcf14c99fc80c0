/** Internal: reads and writes Parquet. */
@NullMarked
package dev.leastwise.driver.parquet;

import org.jspecify.annotations.NullMarked;
