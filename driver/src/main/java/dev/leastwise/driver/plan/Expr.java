package dev.leastwise.driver.plan;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.KeySieve;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Operator;
import java.math.BigDecimal;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A typed expression. Equal records mean the same, so they serve as cache keys. The operands of a comparison, of
 * LEAST, GREATEST and IN, and the results of a CASE, already have one type.
 */
public sealed interface Expr {
    SqlType type();

    List<Expr> operands();

    /** Returns this expression over as many other operands, of the same types. */
    Expr withOperands(List<Expr> others);

    /** An expression without operands. */
    sealed interface Leaf extends Expr {
        @Override
        default List<Expr> operands() {
            return List.of();
        }

        @Override
        default Expr withOperands(List<Expr> others) {
            return this;
        }
    }

    /** An expression with one operand. */
    sealed interface Unary extends Expr {
        Expr operand();

        @Override
        default List<Expr> operands() {
            return List.of(operand());
        }
    }

    /** An expression whose value is true, false or NULL. */
    sealed interface Logical extends Expr {
        @Override
        default SqlType type() {
            return SqlType.BOOLEAN;
        }
    }

    /** A subquery. Its plan numbers its sources for itself, and sees the query around it only through operands. */
    sealed interface Nested extends Expr {
        LogicalPlan plan();
    }

    /** A column of the {@link Source} or the {@link LogicalPlan.Window} with that id. */
    record ColumnRef(int source, int column, SqlType type) implements Leaf {}

    /** A constant in stored form (see {@link Cell#stored}). */
    record Literal(@Nullable Object value, SqlType type) implements Leaf {
        public static final Literal TRUE = new Literal(1L, SqlType.BOOLEAN);
        public static final Literal FALSE = new Literal(0L, SqlType.BOOLEAN);
        public static final Literal NULL = new Literal(null, SqlType.NULL);
    }

    /** Inside the plan of an {@link Exists}, one of its operands. */
    record Outer(int operand, SqlType type) implements Leaf {}

    record Compare(Operator operator, Expr left, Expr right) implements Logical {
        @Override
        public List<Expr> operands() {
            return List.of(left, right);
        }

        @Override
        public Expr withOperands(List<Expr> others) {
            return new Compare(operator, others.get(0), others.get(1));
        }

        public Compare withConstantLast() {
            return left instanceof Literal
                    ? new Compare(operator.swapped(), /* left= */ right, /* right= */ left)
                    : this;
        }
    }

    /** Two or more operands. */
    record And(List<Expr> operands) implements Logical {
        @Override
        public Expr withOperands(List<Expr> others) {
            return new And(others);
        }
    }

    /** Two or more operands. */
    record Or(List<Expr> operands) implements Logical {
        @Override
        public Expr withOperands(List<Expr> others) {
            return new Or(others);
        }
    }

    record Not(Expr operand) implements Logical, Unary {
        @Override
        public Expr withOperands(List<Expr> others) {
            return new Not(others.get(0));
        }
    }

    record IsNull(Expr operand) implements Logical, Unary {
        @Override
        public Expr withOperands(List<Expr> others) {
            return new IsNull(others.get(0));
        }
    }

    record In(Expr operand, List<Expr> candidates) implements Logical {
        @Override
        public List<Expr> operands() {
            return Lists.concat(List.of(operand), candidates);
        }

        @Override
        public Expr withOperands(List<Expr> others) {
            return new In(others.get(0), others.subList(1, others.size()));
        }
    }

    /** Whether a join key may have a partner, as one that is NULL may. No query writes this; it only spares work. */
    record Sieved(Expr operand, KeySieve keys) implements Logical, Unary {
        @Override
        public Expr withOperands(List<Expr> others) {
            return new Sieved(others.get(0), keys);
        }
    }

    /** LEAST or GREATEST. */
    record Extreme(boolean greatest, List<Expr> operands, SqlType type) implements Expr {
        @Override
        public Expr withOperands(List<Expr> others) {
            return new Extreme(greatest, others, type);
        }
    }

    record Cast(Expr operand, SqlType type) implements Unary {
        @Override
        public Expr withOperands(List<Expr> others) {
            return new Cast(others.get(0), type);
        }
    }

    /** The result beside the first condition that is true, or else {@code otherwise}. */
    record Case(List<Expr> conditions, List<Expr> results, Expr otherwise, SqlType type) implements Expr {
        @Override
        public List<Expr> operands() {
            return Lists.concat(conditions, Lists.concat(results, List.of(otherwise)));
        }

        @Override
        public Expr withOperands(List<Expr> others) {
            int arms = conditions.size();
            return new Case(others.subList(0, arms), others.subList(arms, 2 * arms), others.get(2 * arms), type);
        }
    }

    /** Any other scalar function, by its name in lower case, or operator, by its symbol. */
    record Call(String function, List<Expr> operands, SqlType type) implements Expr {
        @Override
        public Expr withOperands(List<Expr> others) {
            return new Call(function, others, type);
        }
    }

    /**
     * Whether a join has a row.
     *
     * @param operands what the plan reads from the query around it, each as an {@link Outer}
     */
    record Exists(LogicalPlan.RankedJoin plan, List<Expr> operands) implements Logical, Nested {
        /** Takes a join that reads the query around it, and a test for the subtrees that this query gives. */
        public static Exists of(LogicalPlan.RankedJoin join, Predicate<Expr> isOuter) {
            Map<Expr, Expr> operands = new LinkedHashMap<>();
            LogicalPlan.RankedJoin closed = join.mapExprs(condition -> Exprs.replace(
                    condition,
                    part -> isOuter.test(part)
                            ? operands.computeIfAbsent(part, key -> new Outer(operands.size(), key.type()))
                            : null));
            return new Exists((LogicalPlan.RankedJoin) Renumbering.from(0, closed), List.copyOf(operands.keySet()));
        }

        @Override
        public Expr withOperands(List<Expr> others) {
            return new Exists(plan, others);
        }

        /** Returns the join as a part of the query around it: with the operands in place, and ids from one on. */
        public LogicalPlan.RankedJoin inline(int firstId) {
            return ((LogicalPlan.RankedJoin) Renumbering.from(firstId, plan))
                    .mapExprs(expr -> Exprs.replace(
                            expr, part -> part instanceof Outer outer ? operands.get(outer.operand()) : null));
        }
    }

    /** The one value of a subquery that refers to nothing around it, or NULL if it has no row. */
    record Scalar(LogicalPlan.Project plan) implements Leaf, Nested {
        @Override
        public SqlType type() {
            return plan.outputs().get(0).type();
        }
    }

    /** A value that is found by some keys in a subquery, which itself refers to nothing around it. */
    record Lookup(LogicalPlan.Project plan, Wanted wanted, List<Expr> operands, SqlType type) implements Nested {
        @Override
        public Expr withOperands(List<Expr> others) {
            return new Lookup(plan, wanted, others, type);
        }
    }

    /** A {@link Lookup} whose subquery has been computed. */
    record Mapped(Mapping mapping, Wanted wanted, List<Expr> operands, SqlType type) implements Expr {
        @Override
        public Expr withOperands(List<Expr> others) {
            return new Mapped(mapping, wanted, others, type);
        }
    }

    /**
     * An aggregate, which in a plan stands only in a {@link LogicalPlan.Aggregate} or a {@link WindowFunction}. It skips
     * the rows in which its first argument is NULL; that is a constant for COUNT(*). MEDIAN is PERCENTILE_CONT(0.5), or
     * PERCENTILE_DISC(0.5) of a type that cannot be interpolated.
     *
     * @param order in which it takes the rows, if that matters and is given
     * @param fraction of a percentile; otherwise 0
     * @param descending whether a percentile counts from the top
     */
    record Aggregate(
            Function function,
            List<Expr> arguments,
            List<OrderKey> order,
            boolean distinct,
            BigDecimal fraction,
            boolean descending,
            SqlType type)
            implements Expr {
        /** The aggregate functions. */
        public enum Function {
            COUNT,
            SUM,
            AVG,
            MIN,
            MAX,
            PERCENTILE_DISC,
            PERCENTILE_CONT,
            MODE,
            VAR_POP,
            VAR_SAMP,
            STDDEV_POP,
            STDDEV_SAMP,
            COVAR_POP,
            COVAR_SAMP,
            CORR,
            STRING_AGG,
            /** The first value in the order. */
            ANY_VALUE,
            /** ARG_MIN or ARG_MAX: the same, among the rows whose one sort key is not NULL. */
            ARG_EXTREME;

            /** Returns whether the result may change with the order of the rows, other than in a tie or by rounding. */
            public boolean followsOrder() {
                return this == STRING_AGG || this == ANY_VALUE;
            }
        }

        public static Aggregate of(Function function, Expr operand, boolean distinct, SqlType type) {
            return new Aggregate(function, List.of(operand), List.of(), distinct, BigDecimal.ZERO, false, type);
        }

        public Expr operand() {
            return arguments.get(0);
        }

        @Override
        public List<Expr> operands() {
            return order.isEmpty() ? arguments : Lists.concat(arguments, OrderKey.exprs(order));
        }

        @Override
        public Aggregate withOperands(List<Expr> others) {
            Iterator<Expr> next = others.iterator();
            return map(operand -> next.next());
        }

        public Aggregate map(UnaryOperator<Expr> change) {
            return new Aggregate(
                    function,
                    Lists.map(arguments, change),
                    OrderKey.map(order, change),
                    distinct,
                    fraction,
                    descending,
                    type);
        }

        public Aggregate withOrder(List<OrderKey> other) {
            return new Aggregate(function, arguments, other, distinct, fraction, descending, type);
        }

        public boolean countsRows() {
            return function == Function.COUNT
                    && !distinct
                    && operand() instanceof Literal constant
                    && constant.value() != null;
        }
    }

    /** GROUPING of some group keys, until the binder has made it a column. */
    record GroupingId(List<Expr> operands) implements Expr {
        @Override
        public SqlType type() {
            return SqlType.BIGINT;
        }

        @Override
        public Expr withOperands(List<Expr> others) {
            return new GroupingId(others);
        }
    }

    /** A function with OVER, until the binder has made it a look-up or the column of a window. */
    record Windowed(WindowFunction function, List<Expr> partition, List<OrderKey> order) implements Expr {
        @Override
        public SqlType type() {
            return function.type();
        }

        @Override
        public List<Expr> operands() {
            return Lists.concat(function.exprs(), Lists.concat(partition, OrderKey.exprs(order)));
        }

        @Override
        public Expr withOperands(List<Expr> others) {
            Iterator<Expr> next = others.iterator();
            UnaryOperator<Expr> take = operand -> next.next();
            return new Windowed(function.map(take), Lists.map(partition, take), OrderKey.map(order, take));
        }
    }

    /** {@code random()}, which stands only as the whole of the only sort key. Equal seeds give equal orders. */
    record Random(long seed) implements Leaf {
        @Override
        public SqlType type() {
            return SqlType.DOUBLE;
        }
    }
}
