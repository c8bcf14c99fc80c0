/** A step of the build, which links lambdas and records ahead of time. Nothing of it ships. */
@NullMarked
package dev.leastwise.linker;

import org.jspecify.annotations.NullMarked;
