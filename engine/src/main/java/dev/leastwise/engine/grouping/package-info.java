/** Internal: groups and sorts integers, for the engine and the driver. */
@NullMarked
package dev.leastwise.engine.grouping;

import org.jspecify.annotations.NullMarked;
