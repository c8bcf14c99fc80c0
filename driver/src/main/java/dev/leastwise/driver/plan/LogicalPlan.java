package dev.leastwise.driver.plan;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.type.SqlType;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a query means, as a tree of operations on rows. A {@link Source} brings columns, a {@link Window} adds some, and a
 * {@link Query} replaces them all; every other node hands on those of its inputs. Equal plans give equal rows in equal
 * order, whatever their aliases, so they serve as cache keys.
 *
 * <p>After the rules, the input of a {@code Query} is a {@link RankedJoin}, perhaps under a window and a limit.
 */
public sealed interface LogicalPlan
        permits Source, LogicalPlan.Values, LogicalPlan.Join, LogicalPlan.RankedJoin, LogicalPlan.Unary {
    List<? extends LogicalPlan> inputs();

    /** Returns the expressions that this node evaluates on the rows of its inputs. */
    List<Expr> exprs();

    /** Returns a node of the same kind, with its inputs changed and then its expressions. */
    LogicalPlan map(UnaryOperator<LogicalPlan> inputs, UnaryOperator<Expr> exprs);

    default LogicalPlan mapInputs(UnaryOperator<LogicalPlan> change) {
        return map(change, UnaryOperator.identity());
    }

    /** A node with one input. */
    sealed interface Unary extends LogicalPlan {
        LogicalPlan input();

        @Override
        default List<LogicalPlan> inputs() {
            return List.of(input());
        }

        default LogicalPlan withInput(LogicalPlan other) {
            return mapInputs(input -> other);
        }
    }

    /** The top of a statement or of a subquery. Its columns are known by their places. */
    sealed interface Query extends Unary {
        List<Expr> outputs();
    }

    /** One row without columns, which is what a SELECT with no FROM reads. */
    record Values() implements LogicalPlan {
        @Override
        public List<LogicalPlan> inputs() {
            return List.of();
        }

        @Override
        public List<Expr> exprs() {
            return List.of();
        }

        @Override
        public Values map(UnaryOperator<LogicalPlan> inputs, UnaryOperator<Expr> exprs) {
            return this;
        }
    }

    /** The pairs of rows that meet the conditions of ON or USING. The right side may read the columns of the left. */
    record Join(Kind kind, LogicalPlan left, LogicalPlan right, List<Expr> on) implements LogicalPlan {
        /** Which sides keep their rows that have no partner, with NULLs for the other side. */
        public enum Kind {
            INNER,
            LEFT,
            RIGHT,
            FULL;

            public static Kind keeping(boolean left, boolean right) {
                return left ? (right ? FULL : LEFT) : (right ? RIGHT : INNER);
            }

            public boolean keepsLeft() {
                return this == LEFT || this == FULL;
            }

            public boolean keepsRight() {
                return this == RIGHT || this == FULL;
            }
        }

        public Join {
            on = checkedConditions(on);
        }

        @Override
        public List<LogicalPlan> inputs() {
            return List.of(left, right);
        }

        @Override
        public List<Expr> exprs() {
            return on;
        }

        @Override
        public Join map(UnaryOperator<LogicalPlan> inputs, UnaryOperator<Expr> exprs) {
            return new Join(kind, inputs.apply(left), inputs.apply(right), Lists.map(on, exprs));
        }
    }

    /** The rows that meet all conditions. A condition must not fail on a row that an earlier one leaves out. */
    record Filter(LogicalPlan input, List<Expr> conditions) implements Unary {
        public Filter {
            conditions = checkedConditions(conditions);
            require(!conditions.isEmpty(), "A filter needs a condition");
        }

        public static LogicalPlan of(LogicalPlan input, List<Expr> conditions) {
            return conditions.isEmpty() ? input : new Filter(input, conditions);
        }

        @Override
        public List<Expr> exprs() {
            return conditions;
        }

        @Override
        public Filter map(UnaryOperator<LogicalPlan> inputs, UnaryOperator<Expr> exprs) {
            return new Filter(inputs.apply(input), Lists.map(conditions, exprs));
        }
    }

    /**
     * The rows by their partition and then in an order, with a column for each function. With no keys of either kind, the
     * order is the input's.
     *
     * @param leading if not null, only the first rows of each partition are needed, and the partitions come in any order
     */
    record Window(
            int id,
            LogicalPlan input,
            List<Expr> partition,
            List<OrderKey> order,
            List<WindowFunction> functions,
            @Nullable Leading leading)
            implements Unary {
        /** The rows for which a function that {@linkplain WindowFunction.Kind#countsFromStart counts from the start} is at most {@code count}. */
        public record Leading(WindowFunction.Kind kind, int count) {}

        public Window(
                int id, LogicalPlan input, List<Expr> partition, List<OrderKey> order, List<WindowFunction> functions) {
            this(id, input, partition, order, functions, null);
        }

        public Expr.ColumnRef column(int function) {
            return new Expr.ColumnRef(id, function, functions.get(function).type());
        }

        public List<Expr> columns() {
            return IntStream.range(0, functions.size())
                    .<Expr>mapToObj(this::column)
                    .toList();
        }

        /** Returns the function of which {@code expr} is the column, or null. */
        public @Nullable WindowFunction functionOf(Expr expr) {
            return expr instanceof Expr.ColumnRef ref && ref.source() == id ? functions.get(ref.column()) : null;
        }

        /** Returns whether {@code expr} is a column that counts all the rows from 1. */
        public boolean isPosition(Expr expr) {
            WindowFunction function = functionOf(expr);
            return function != null && function.kind() == WindowFunction.Kind.ROW_NUMBER && partition.isEmpty();
        }

        /** Returns the order of the rows. */
        public List<OrderKey> sortKeys() {
            return Lists.concat(Lists.map(partition, key -> new OrderKey(key, false, false)), order);
        }

        public Window withId(int other) {
            return new Window(other, input, partition, order, functions, leading);
        }

        public Window withLeading(Leading other) {
            return new Window(id, input, partition, order, functions, other);
        }

        @Override
        public List<Expr> exprs() {
            List<Expr> exprs = new ArrayList<>(OrderKey.exprs(sortKeys()));
            functions.forEach(function -> exprs.addAll(function.exprs()));
            return exprs;
        }

        @Override
        public Window map(UnaryOperator<LogicalPlan> inputs, UnaryOperator<Expr> exprs) {
            return new Window(
                    id,
                    inputs.apply(input),
                    Lists.map(partition, exprs),
                    OrderKey.map(order, exprs),
                    Lists.map(functions, function -> function.map(exprs)),
                    leading);
        }
    }

    /** One row for each combination of the keys. The nodes above read only functions of those. */
    record Distinct(LogicalPlan input, List<Expr> keys) implements Unary {
        public Distinct {
            keys = List.copyOf(keys);
        }

        @Override
        public List<Expr> exprs() {
            return keys;
        }

        @Override
        public Distinct map(UnaryOperator<LogicalPlan> inputs, UnaryOperator<Expr> exprs) {
            return new Distinct(inputs.apply(input), Lists.map(keys, exprs));
        }
    }

    record Sort(LogicalPlan input, List<OrderKey> order) implements Unary {
        public Sort {
            order = List.copyOf(order);
            require(!order.isEmpty(), "A sort needs a key");
        }

        public static LogicalPlan of(LogicalPlan input, List<OrderKey> order) {
            return order.isEmpty() ? input : new Sort(input, order);
        }

        @Override
        public List<Expr> exprs() {
            return OrderKey.exprs(order);
        }

        @Override
        public Sort map(UnaryOperator<LogicalPlan> inputs, UnaryOperator<Expr> exprs) {
            return new Sort(inputs.apply(input), OrderKey.map(order, exprs));
        }
    }

    /** At most {@code count} rows from an offset on, or all of those if it is null. */
    record Limit(
            LogicalPlan input, BigInteger offset, @Nullable BigInteger count) implements Unary {
        public Limit {
            require(offset.signum() >= 0 && (count == null || count.signum() >= 0), "A limit cannot be negative");
        }

        public static LogicalPlan of(LogicalPlan input, BigInteger offset, @Nullable BigInteger count) {
            return offset.signum() == 0 && count == null ? input : new Limit(input, offset, count);
        }

        @Override
        public List<Expr> exprs() {
            return List.of();
        }

        @Override
        public Limit map(UnaryOperator<LogicalPlan> inputs, UnaryOperator<Expr> exprs) {
            return new Limit(inputs.apply(input), offset, count);
        }
    }

    record Project(LogicalPlan input, List<Expr> outputs) implements Query {
        public Project {
            outputs = List.copyOf(outputs);
        }

        @Override
        public List<Expr> exprs() {
            return outputs;
        }

        @Override
        public Project map(UnaryOperator<LogicalPlan> inputs, UnaryOperator<Expr> exprs) {
            return new Project(inputs.apply(input), Lists.map(outputs, exprs));
        }
    }

    /** A row for each group, with its keys and then its aggregates. With no keys there is one, even of no rows. */
    record Aggregate(LogicalPlan input, List<Expr> keys, List<Expr.Aggregate> aggregates) implements Query {
        public Aggregate {
            keys = List.copyOf(keys);
            aggregates = List.copyOf(aggregates);
        }

        @Override
        public List<Expr> outputs() {
            return Lists.concat(keys, aggregates);
        }

        @Override
        public List<Expr> exprs() {
            List<Expr> exprs = new ArrayList<>(keys);
            aggregates.forEach(aggregate -> exprs.addAll(aggregate.operands()));
            return exprs;
        }

        @Override
        public Aggregate map(UnaryOperator<LogicalPlan> inputs, UnaryOperator<Expr> exprs) {
            return new Aggregate(
                    inputs.apply(input), Lists.map(keys, exprs), Lists.map(aggregates, each -> each.map(exprs)));
        }
    }

    /**
     * A block of inner joins and filters, with its DISTINCT and its order: all that one index can serve.
     *
     * @param sources none if there is no FROM
     * @param distinct null for every combination of rows
     */
    record RankedJoin(
            List<Source> sources,
            List<Expr> where,
            @Nullable List<Expr> distinct,
            List<OrderKey> order) implements LogicalPlan {
        public RankedJoin {
            sources = List.copyOf(sources);
            where = checkedConditions(where);
            order = List.copyOf(order);
        }

        public RankedJoin(List<Source> sources, List<Expr> where) {
            this(sources, where, null, List.of());
        }

        public RankedJoin withWhere(List<Expr> other) {
            return new RankedJoin(sources, other, distinct, order);
        }

        public RankedJoin withDistinct(@Nullable List<Expr> other) {
            return new RankedJoin(sources, where, other, order);
        }

        public RankedJoin withOrder(List<OrderKey> other) {
            return new RankedJoin(sources, where, distinct, other);
        }

        /** Returns the join by descending {@code score}, or in no order if that is null. */
        public RankedJoin rankedBy(@Nullable Expr score) {
            return withOrder(score == null ? List.of() : List.of(new OrderKey(score, true, false)));
        }

        @Override
        public List<Source> inputs() {
            return sources;
        }

        @Override
        public List<Expr> exprs() {
            return Lists.concat(distinct == null ? where : Lists.concat(where, distinct), OrderKey.exprs(order));
        }

        @Override
        public RankedJoin map(UnaryOperator<LogicalPlan> inputs, UnaryOperator<Expr> exprs) {
            return new RankedJoin(
                    Lists.map(sources, source -> (Source) inputs.apply(source)),
                    Lists.map(where, exprs),
                    distinct == null ? null : Lists.map(distinct, exprs),
                    OrderKey.map(order, exprs));
        }

        public RankedJoin mapExprs(UnaryOperator<Expr> change) {
            return map(UnaryOperator.identity(), change);
        }
    }

    private static List<Expr> checkedConditions(List<Expr> conditions) {
        for (Expr condition : conditions) {
            require(condition.type().equals(SqlType.BOOLEAN), "A condition must be a BOOLEAN");
        }
        return List.copyOf(conditions);
    }

    private static void require(boolean holds, String message) {
        if (!holds) {
            throw new IllegalArgumentException(message);
        }
    }
}
