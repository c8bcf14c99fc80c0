/**
 * Ranked access to the answers of a conjunctive query over relations of integers. This package is public API; its
 * sub-packages are not. Start at {@link dev.leastwise.engine.Engine}.
 */
@NullMarked
package dev.leastwise.engine;

import org.jspecify.annotations.NullMarked;
