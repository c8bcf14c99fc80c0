/** Internal: stored relations, and the passes over their rows that the planner needs. */
@NullMarked
package dev.leastwise.engine.rows;

import org.jspecify.annotations.NullMarked;
