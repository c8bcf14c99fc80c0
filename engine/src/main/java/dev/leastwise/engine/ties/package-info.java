/** Internal: orders the answers inside each tie of the first sort key by the further keys. */
@NullMarked
package dev.leastwise.engine.ties;

import org.jspecify.annotations.NullMarked;
