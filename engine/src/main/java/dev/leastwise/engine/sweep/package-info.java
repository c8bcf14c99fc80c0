/** Internal: constant-delay scans, and jumps by selection, for acyclic queries that have no index. */
@NullMarked
package dev.leastwise.engine.sweep;

import org.jspecify.annotations.NullMarked;
