/** Internal: turns a bound join into the engine's integers, and keeps its index. */
@NullMarked
package dev.leastwise.driver.execution.ranked;

import org.jspecify.annotations.NullMarked;
