/** Internal: a CSV file's bytes, and how they are cut into rows and fields. */
@NullMarked
package dev.leastwise.driver.format.csv.text;

import org.jspecify.annotations.NullMarked;
