/** Internal. Measurements of Leastwise beside DuckDB and H2, all through JDBC. */
@NullMarked
package dev.leastwise.benchmarks;

import org.jspecify.annotations.NullMarked;
