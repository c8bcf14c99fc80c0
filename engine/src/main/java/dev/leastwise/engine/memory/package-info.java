/** Internal: shares of a budget, and the arrays that are charged to one. For the engine and the driver. */
@NullMarked
package dev.leastwise.engine.memory;

import org.jspecify.annotations.NullMarked;
