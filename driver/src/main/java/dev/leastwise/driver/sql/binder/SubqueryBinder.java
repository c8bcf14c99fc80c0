package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.planner.QueryPlanner;
import dev.leastwise.driver.sql.syntax.Syntax;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Operator;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Binds and plans subqueries in expressions. A scalar one becomes a constant or a look-up, and any other an {@link Expr.Exists}. */
final class SubqueryBinder {
    private SubqueryBinder() {}

    static Expr scalar(ExprBinder exprs, Syntax.Subquery subquery) {
        BoundQuery query = exprs.subquery(subquery.query());
        requireColumns(query, 1);
        Expr scalar;
        if (Plans.readsOutside(query.plan())) {
            exprs.binding().rewrites("A correlated scalar subquery");
            scalar = new Decorrelation(exprs.binding(), subquery.at(), query).scalar();
        } else {
            scalar = new Expr.Scalar(QueryPlanner.plan(query.plan()));
        }
        exprs.binding().parameters.zones.exported(query.outputs().get(0).expr(), scalar);
        return scalar;
    }

    static Expr exists(ExprBinder exprs, Syntax.Exists exists) {
        BoundQuery query = exprs.subquery(exists.query());
        LogicalPlan rows = query.rows();
        if (rows instanceof LogicalPlan.Limit limit && BigInteger.ZERO.equals(limit.count())) {
            return Expr.Literal.FALSE;
        } else if (rows instanceof LogicalPlan.Limit limit && limit.offset().signum() == 0) {
            rows = limit.input();
        }
        return Candidates.of(exprs.binding(), exists.at(), new BoundQuery(rows, List.of(), query.firstId()))
                .exists(List.of());
    }

    static Quantified any(ExprBinder exprs, Syntax.Any any) {
        Binding binding = exprs.binding();
        List<Syntax> written = any.operand() instanceof Syntax.Row row ? row.values() : List.of(any.operand());
        if (written.size() > 1 && any.operator() != Operator.EQUAL) {
            throw binding.refuse(any.at(), "This comparison of a row with ANY or ALL", "Use IN, NOT IN or EXISTS.");
        }
        List<Expr> operands = exprs.bindAll(written);
        BoundQuery query = exprs.subquery(any.query());
        requireColumns(query, operands.size());
        for (int i = 0; i < operands.size(); i++) {
            Expr output = query.outputs().get(i).expr();
            binding.parameters.expect(written.get(i), output.type());
            binding.parameters.zones.compared(operands.get(i), output);
        }
        return new Quantified(binding, any.at(), any.operator(), operands, Candidates.of(binding, any.at(), query));
    }

    private static void requireColumns(BoundQuery query, int count) {
        if (query.outputs().size() != count) {
            throw new Failure(
                    SqlState.WRONG_TYPE,
                    "This subquery has " + query.outputs().size() + " columns, but must have " + count + ".");
        }
    }

    /** The rows of a subquery, where neither their order nor their repeats matter. */
    private record Candidates(RankedJoin join, List<Expr> outputs, int firstId) {
        static Candidates of(Binding binding, int at, BoundQuery query) {
            Candidates plain = flattened(binding, query);
            if (plain != null) {
                return plain;
            }
            binding.rewrites("A correlated subquery with grouping, paging or a window");
            Decorrelation decorrelated = new Decorrelation(binding, at, query);
            return Objects.requireNonNull(flattened(binding, decorrelated.asFilteredTable()));
        }

        /** Returns null if something other than its joins and filters reads the query around it. */
        private static @Nullable Candidates flattened(Binding binding, BoundQuery query) {
            LogicalPlan.Project set = QueryPlanner.planAsSet(query.asTable(binding.newId(), "", false));
            return set == null ? null : new Candidates((RankedJoin) set.input(), set.outputs(), query.firstId());
        }

        /** Returns whether some row also meets more conditions. Never NULL. */
        Expr exists(List<Expr> more) {
            List<Expr> where = new ArrayList<>(join.where());
            more.forEach(condition -> where.addAll(Exprs.conjuncts(condition)));
            if (Exprs.neverHold(where)) {
                return Expr.Literal.FALSE;
            } else if (join.sources().isEmpty()) {
                return Typing.caseWhen(List.of(Typing.and(where)), List.of(Expr.Literal.TRUE), Expr.Literal.FALSE);
            }
            return Expr.Exists.of(join.withWhere(where), this::isOuter);
        }

        /** Returns whether the query around gives the value of {@code expr}. */
        private boolean isOuter(Expr expr) {
            return Exprs.sources(expr).nextSetBit(firstId) < 0
                    && Exprs.any(
                            List.of(expr),
                            part -> part instanceof Expr.ColumnRef
                                    || part instanceof Expr.Aggregate
                                    || part instanceof Expr.Windowed);
        }
    }

    /** {@code operands operator ANY (rows)}, which is NULL where no row matches but one might. */
    static final class Quantified {
        private final Binding binding;
        private final int at;
        private final List<Expr> operands;
        private final Candidates rows;
        private final List<Expr> comparisons = new ArrayList<>();

        private Quantified(Binding binding, int at, Operator operator, List<Expr> operands, Candidates rows) {
            this.binding = binding;
            this.at = at;
            this.operands = operands;
            this.rows = rows;
            for (int i = 0; i < operands.size(); i++) {
                comparisons.add(Typing.compare(operator.swapped(), column(i), operands.get(i)));
            }
        }

        Expr isTrue() {
            return exists(comparisons);
        }

        Expr isFalse() {
            return Typing.and(List.of(Typing.not(isTrue()), Typing.not(mightMatch())));
        }

        Expr value() {
            Expr unknown = new Expr.Literal(null, SqlType.BOOLEAN);
            return Typing.caseWhen(
                    List.of(isTrue(), mightMatch()), List.of(Expr.Literal.TRUE, unknown), Expr.Literal.FALSE);
        }

        /** Returns whether some comparison is NULL, given that none is true. */
        private Expr mightMatch() {
            if (operands.size() == 1) {
                Expr nullOperand = Typing.and(List.of(Typing.isNull(operands.get(0)), exists(List.of())));
                return Typing.or(List.of(exists(List.of(Typing.isNull(column(0)))), nullOperand));
            }
            List<Expr> notFalse = new ArrayList<>();
            List<Expr> nullColumns = new ArrayList<>();
            List<Expr> nullOperands = new ArrayList<>();
            for (int i = 0; i < operands.size(); i++) {
                nullColumns.add(Typing.isNull(column(i)));
                nullOperands.add(Typing.isNull(operands.get(i)));
                notFalse.add(Typing.or(List.of(comparisons.get(i), nullColumns.get(i), nullOperands.get(i))));
            }
            // No index serves these conditions, so they are tested only on the pairs that have a NULL on one side.
            List<Expr> sides = new ArrayList<>();
            for (List<Expr> nulls : List.of(nullColumns, nullOperands)) {
                List<Expr> conditions = new ArrayList<>(notFalse);
                conditions.add(Typing.or(nulls));
                sides.add(exists(conditions));
            }
            return Typing.or(sides);
        }

        private Expr column(int index) {
            return rows.outputs().get(index);
        }

        private Expr exists(List<Expr> conditions) {
            return binding.repeat(rows.exists(conditions), at);
        }
    }
}
