/** A Spark job to copy. */
@NullMarked
package dev.leastwise.examples.spark;

import org.jspecify.annotations.NullMarked;
