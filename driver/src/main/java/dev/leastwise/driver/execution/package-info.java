/** Internal: takes a bound query apart into joins, aggregations and cursors over them. */
@NullMarked
package dev.leastwise.driver.execution;

import org.jspecify.annotations.NullMarked;
