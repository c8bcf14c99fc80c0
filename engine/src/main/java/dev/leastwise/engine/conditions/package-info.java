/** Internal: rewrites the conditions of a full acyclic query into a disjoint union of joins with limits and bands. */
@NullMarked
package dev.leastwise.engine.conditions;

import org.jspecify.annotations.NullMarked;
