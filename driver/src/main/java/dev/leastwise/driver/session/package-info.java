/** Internal: what JDBC and the command line call to read a URL and to run a statement. */
@NullMarked
package dev.leastwise.driver.session;

import org.jspecify.annotations.NullMarked;
