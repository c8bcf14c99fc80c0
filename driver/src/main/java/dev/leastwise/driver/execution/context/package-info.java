/** Internal: what every step of one execution shares: the cache, the tables, and the account of how it went. */
@NullMarked
package dev.leastwise.driver.execution.context;

import org.jspecify.annotations.NullMarked;
