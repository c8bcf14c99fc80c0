/** Internal: a statement with its names resolved, its types checked and its parameters filled in. */
@NullMarked
package dev.leastwise.driver.plan;

import org.jspecify.annotations.NullMarked;
