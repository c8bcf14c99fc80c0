/** Internal: what JDBC and the command line call to run a statement. */
@NullMarked
package dev.leastwise.driver.session;

import org.jspecify.annotations.NullMarked;
