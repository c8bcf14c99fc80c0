/** Internal: the normal form of a query that the planner hands to an index, and what it gets back. */
@NullMarked
package dev.leastwise.engine.ranking;

import org.jspecify.annotations.NullMarked;
