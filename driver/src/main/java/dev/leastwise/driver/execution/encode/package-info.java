/** Internal: turns SQL values into the small integers that the engine works on. */
@NullMarked
package dev.leastwise.driver.execution.encode;

import org.jspecify.annotations.NullMarked;
