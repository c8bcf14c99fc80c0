/** Internal: the best answers of each group. For the engine and the driver. */
@NullMarked
package dev.leastwise.engine.leaders;

import org.jspecify.annotations.NullMarked;
