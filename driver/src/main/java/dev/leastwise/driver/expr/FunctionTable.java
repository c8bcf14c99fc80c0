package dev.leastwise.driver.expr;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.plan.Expr;
import java.util.List;

/**
 * Some related functions. Each table is a switch on the name, rather than a map of lambdas, so that a query links
 * only the functions that it uses.
 */
interface FunctionTable {
    Typing.Family family();

    /** Returns the names that {@link #bind} takes, in lower case. */
    List<String> names();

    /** Checks and casts the arguments. */
    Expr bind(Arguments arguments);

    /** Returns the cell for a call that {@link #bind} made. */
    Cell compile(Operation operation);
}
