package dev.leastwise.driver.plan;

import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A flattened SELECT.
 *
 * @param sources none if there is no FROM
 * @param where the conjuncts of WHERE and of every ON
 * @param grouped whether there is a GROUP BY, a HAVING or an aggregate. If so, {@code having}, {@code outputs} and
 *     {@code order} reach columns only inside an aggregate or inside a subtree equal to one of {@code groupBy}
 * @param limit null for none
 */
public record Select(
        List<Source> sources,
        List<Expr> where,
        boolean grouped,
        List<Expr> groupBy,
        List<Expr> having,
        List<Output> outputs,
        boolean distinct,
        List<OrderKey> order,
        BigInteger offset,
        @Nullable BigInteger limit) {

    /** A column of the result. */
    public record Output(String label, Expr expr) {}
}
