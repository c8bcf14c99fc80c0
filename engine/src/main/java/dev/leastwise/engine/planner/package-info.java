/** Internal: checks a query, removes its existential variables, and chooses how to serve its conditions and order. */
@NullMarked
package dev.leastwise.engine.planner;

import org.jspecify.annotations.NullMarked;
