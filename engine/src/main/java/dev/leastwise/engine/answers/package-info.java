/** Internal: what turns rankings into answers: views, unions, scans and distributions. */
@NullMarked
package dev.leastwise.engine.answers;

import org.jspecify.annotations.NullMarked;
