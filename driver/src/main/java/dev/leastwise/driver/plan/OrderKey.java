package dev.leastwise.driver.plan;

/** One key of an ORDER BY. */
public record OrderKey(Expr expr, boolean descending, boolean nullsFirst) {}
