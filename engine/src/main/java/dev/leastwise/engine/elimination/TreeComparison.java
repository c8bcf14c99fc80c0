package dev.leastwise.engine.elimination;

import dev.leastwise.engine.Operator;

/** {@code left operator right}, where a NULL is above every value and equals another NULL. Never {@code <>}. */
record TreeComparison(String left, Operator operator, String right) {}
