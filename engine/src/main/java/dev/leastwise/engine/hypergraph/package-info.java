/** Internal: the shape of a query. Looks at variables only, never at rows. */
@NullMarked
package dev.leastwise.engine.hypergraph;

import org.jspecify.annotations.NullMarked;
