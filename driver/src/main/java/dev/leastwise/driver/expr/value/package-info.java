/** Internal: operations on single numbers, texts, dates and times. */
@NullMarked
package dev.leastwise.driver.expr.value;

import org.jspecify.annotations.NullMarked;
