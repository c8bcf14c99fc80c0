/** Internal: the ranked index, which reaches any answer in logarithmic time. */
@NullMarked
package dev.leastwise.engine.index;

import org.jspecify.annotations.NullMarked;
