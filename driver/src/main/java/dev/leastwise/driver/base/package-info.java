/** Internal: errors, limits and the context of one execution. */
@NullMarked
package dev.leastwise.driver.base;

import org.jspecify.annotations.NullMarked;
