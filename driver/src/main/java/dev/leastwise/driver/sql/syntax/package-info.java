/** Internal: a statement as it is written. */
@NullMarked
package dev.leastwise.driver.sql.syntax;

import org.jspecify.annotations.NullMarked;
