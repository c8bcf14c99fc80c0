/** Internal: errors, limits, and what else any package may need. */
@NullMarked
package dev.leastwise.driver.common;

import org.jspecify.annotations.NullMarked;
