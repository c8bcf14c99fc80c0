/** Internal: the tables in a connection's folder. */
@NullMarked
package dev.leastwise.driver.catalog;

import org.jspecify.annotations.NullMarked;
