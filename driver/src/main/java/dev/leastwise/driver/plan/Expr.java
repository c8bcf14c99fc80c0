package dev.leastwise.driver.plan;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Operator;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A typed expression. Equal records mean the same, so they serve as cache keys. The operands of a comparison, of
 * LEAST, GREATEST and IN, and the results of a CASE, already have one type.
 */
public sealed interface Expr {
    SqlType type();

    /** An expression whose value is true, false or NULL. */
    sealed interface Logical extends Expr {
        @Override
        default SqlType type() {
            return SqlType.BOOLEAN;
        }
    }

    /** A column of the {@link Source} with that id, in this SELECT or in one around it. */
    record ColumnRef(int source, int column, SqlType type) implements Expr {}

    /** A constant in stored form (see {@link Cell#stored}). */
    record Literal(@Nullable Object value, SqlType type) implements Expr {
        public static final Literal TRUE = new Literal(1L, SqlType.BOOLEAN);
        public static final Literal FALSE = new Literal(0L, SqlType.BOOLEAN);
        public static final Literal NULL = new Literal(null, SqlType.NULL);
    }

    record Compare(Operator operator, Expr left, Expr right) implements Logical {}

    /** Two or more operands, none of them an AND. */
    record And(List<Expr> operands) implements Logical {}

    /** Two or more operands, none of them an OR. */
    record Or(List<Expr> operands) implements Logical {}

    record Not(Expr operand) implements Logical {}

    record IsNull(Expr operand) implements Logical {}

    record In(Expr operand, List<Expr> candidates) implements Logical {}

    /** LEAST or GREATEST. */
    record Extreme(boolean greatest, List<Expr> operands, SqlType type) implements Expr {}

    record Cast(Expr operand, SqlType type) implements Expr {}

    /** The result beside the first condition that is true, or else {@code otherwise}. */
    record Case(List<Expr> conditions, List<Expr> results, Expr otherwise, SqlType type) implements Expr {}

    /** Any other scalar function, by its name in lower case, or operator, by its symbol. */
    record Call(String function, List<Expr> operands, SqlType type) implements Expr {}

    /** Whether the subquery, which may refer to sources around it, has a row. It has only sources and conditions. */
    record Exists(List<Source> sources, List<Expr> where) implements Logical {}

    /** The one value of a subquery that refers to nothing around it, or NULL if it has no row. */
    record Scalar(Select select, SqlType type) implements Expr {}

    /**
     * An aggregate. Its operand is a constant for COUNT(*). MEDIAN is PERCENTILE_CONT(0.5), or PERCENTILE_DISC(0.5)
     * of a type that cannot be interpolated.
     *
     * @param fraction of a percentile; otherwise 0
     * @param descending whether a percentile counts from the top
     */
    record Aggregate(
            Function function, Expr operand, boolean distinct, BigDecimal fraction, boolean descending, SqlType type)
            implements Expr {
        /** The aggregate functions. */
        public enum Function {
            COUNT,
            SUM,
            AVG,
            MIN,
            MAX,
            PERCENTILE_DISC,
            PERCENTILE_CONT
        }
    }

    /** {@code ROW_NUMBER() OVER (ORDER BY …)}. All of those in one SELECT have the same order. */
    record RowNumber(List<OrderKey> order, SqlType type) implements Expr {}

    /** {@code random()}, which stands only as the whole of the only sort key. */
    record Random() implements Expr {
        @Override
        public SqlType type() {
            return SqlType.DOUBLE;
        }
    }
}
