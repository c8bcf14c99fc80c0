package dev.leastwise.driver.execution.context;

/** What the choices of a step are made from. EXPLAIN uses made-up rows where it may not compute the real ones. */
public enum Evidence {
    REAL_ROWS,
    /** Every key is unique, and nothing ties. */
    KINDEST_ROWS,
    /** No key is unique, ties are large, and there are NULLs. */
    HARSHEST_ROWS
}
