/** Internal: finds the first rows of a join in an order that no index serves. */
@NullMarked
package dev.leastwise.driver.execution.top;

import org.jspecify.annotations.NullMarked;
