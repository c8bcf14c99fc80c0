package dev.leastwise.driver.execution.ranked;

import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.type.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Everything that decides the answers of a join and their order, and so the key under which its index is cached.
 *
 * @param distinct the terms whose distinct combinations are wanted, or null for every combination of rows
 * @param order keys that have a {@link ScoreTerms} form
 */
public record JoinSpec(
        List<Source> sources, List<Expr> where, @Nullable List<Expr> distinct, List<OrderKey> order) {
    /** Returns the full join, by descending {@code score} if there is one. */
    public static JoinSpec rankedBy(List<Source> sources, List<Expr> where, @Nullable Expr score) {
        return new JoinSpec(
                sources, where, null, score == null ? List.of() : List.of(new OrderKey(score, true, false)));
    }

    /** Returns a term that differs in every row of a source. */
    static Expr rowIdOf(int source) {
        return new Expr.ColumnRef(source, -1, SqlType.INTEGER);
    }

    static boolean isRowId(Expr term) {
        return term instanceof Expr.ColumnRef column && column.column() < 0;
    }
}
