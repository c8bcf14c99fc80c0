/** Internal: reads CSV as its author meant it. */
@NullMarked
package dev.leastwise.driver.csv;

import org.jspecify.annotations.NullMarked;
