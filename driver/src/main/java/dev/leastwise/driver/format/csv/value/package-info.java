/** Internal: turns the cells of a CSV file into values, and gathers evidence on their types. */
@NullMarked
package dev.leastwise.driver.format.csv.value;

import org.jspecify.annotations.NullMarked;
