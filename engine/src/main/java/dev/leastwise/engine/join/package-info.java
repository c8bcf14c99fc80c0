/** Internal: plans full queries. Chooses look-ups, cores, the conditions to index and the way to serve the order. */
@NullMarked
package dev.leastwise.engine.join;

import org.jspecify.annotations.NullMarked;
