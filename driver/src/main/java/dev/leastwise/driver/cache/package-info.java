/** Internal: the JVM-wide cache of columns and indexes, and the accounts that hold it under {@code memoryLimit}. */
@NullMarked
package dev.leastwise.driver.cache;

import org.jspecify.annotations.NullMarked;
