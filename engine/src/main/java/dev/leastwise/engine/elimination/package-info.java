/** Internal: turns a join with a comparison into a disjoint union of plain joins. */
@NullMarked
package dev.leastwise.engine.elimination;

import org.jspecify.annotations.NullMarked;
