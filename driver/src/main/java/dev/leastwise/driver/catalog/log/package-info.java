/** Internal: finds out from the log of a Delta, Iceberg or Hudi table which of its files hold its rows. */
@NullMarked
package dev.leastwise.driver.catalog.log;

import org.jspecify.annotations.NullMarked;
