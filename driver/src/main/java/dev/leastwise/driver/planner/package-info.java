/** The rules that turn a plan as it was written into blocks that an index can serve. They touch no data. */
@NullMarked
package dev.leastwise.driver.planner;

import org.jspecify.annotations.NullMarked;
