/** Internal: what a Parquet file says about itself: its footer, schema and page headers. */
@NullMarked
package dev.leastwise.driver.format.parquet.metadata;

import org.jspecify.annotations.NullMarked;
