/** Internal: works out where a CSV file's table is and how it is written, from its first rows and the user's overrides. */
@NullMarked
package dev.leastwise.driver.format.csv.sniff;

import org.jspecify.annotations.NullMarked;
