package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.plan.Expr;

/** A column of a query, as the names of the query around it see it. */
record Output(String label, Expr expr) {}
