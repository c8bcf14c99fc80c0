/** Internal. The command line, which reaches the data through JDBC alone. */
@NullMarked
package dev.leastwise.driver.cli;

import org.jspecify.annotations.NullMarked;
