/** Internal: threads and arrays, for the engine and the driver. */
@NullMarked
package dev.leastwise.engine.support;

import org.jspecify.annotations.NullMarked;
