/** Internal: columns in primitive arrays, and the cells that read one value at a time. */
@NullMarked
package dev.leastwise.driver.column;

import org.jspecify.annotations.NullMarked;
