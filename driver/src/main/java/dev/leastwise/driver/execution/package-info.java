/** The physical plan: the steps that serve a query, and the choice among them. */
@NullMarked
package dev.leastwise.driver.execution;

import org.jspecify.annotations.NullMarked;
