/** Programs to copy. They use JDBC and {@code dev.leastwise.jdbc} only. */
@NullMarked
package dev.leastwise.examples;

import org.jspecify.annotations.NullMarked;
