/** Internal: SQL types, and how they mix. */
@NullMarked
package dev.leastwise.driver.type;

import org.jspecify.annotations.NullMarked;
