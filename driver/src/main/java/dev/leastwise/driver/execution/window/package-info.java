/** Internal: window functions, over a sorted cursor or as look-ups. */
@NullMarked
package dev.leastwise.driver.execution.window;

import org.jspecify.annotations.NullMarked;
