/** Internal: reads CSV as its author meant it. */
@NullMarked
package dev.leastwise.driver.format.csv;

import org.jspecify.annotations.NullMarked;
