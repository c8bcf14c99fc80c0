/** Internal: relations that are described at once and computed on demand, so that trying a rewrite costs no pass. */
@NullMarked
package dev.leastwise.engine.recipe;

import org.jspecify.annotations.NullMarked;
