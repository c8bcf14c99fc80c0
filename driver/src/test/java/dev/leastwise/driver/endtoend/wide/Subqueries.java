package dev.leastwise.driver.endtoend.wide;

/** The subqueries that an expression may hold. */
interface Subqueries {
    /** Returns whether the query has room for one more. */
    boolean mayNest();

    /** Returns a subquery with one column and at most one row. */
    String scalar(Type type);

    /** Returns an EXISTS, an IN, an ANY or an ALL. */
    String condition(Scope outer);
}
