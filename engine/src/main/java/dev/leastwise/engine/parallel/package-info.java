/** Internal: threads, for the engine and the driver. */
@NullMarked
package dev.leastwise.engine.parallel;

import org.jspecify.annotations.NullMarked;
