/** Internal: removes existential variables, so that what is left is a full query with one answer for each result. */
@NullMarked
package dev.leastwise.engine.projection;

import org.jspecify.annotations.NullMarked;
