/** Internal: SQL types, and their values in primitive arrays. */
@NullMarked
package dev.leastwise.driver.column;

import org.jspecify.annotations.NullMarked;
