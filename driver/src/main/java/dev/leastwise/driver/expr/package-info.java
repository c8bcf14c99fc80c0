/** Internal: the typing and evaluation of scalar expressions. */
@NullMarked
package dev.leastwise.driver.expr;

import org.jspecify.annotations.NullMarked;
