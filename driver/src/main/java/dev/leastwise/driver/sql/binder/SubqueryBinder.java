package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Select;
import dev.leastwise.driver.plan.Select.Output;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.sql.syntax.Syntax;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Operator;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** Binds subqueries in expressions. All but the scalar ones become {@link Expr.Exists}. */
final class SubqueryBinder {
    private SubqueryBinder() {}

    static Expr scalar(ExprBinder exprs, Syntax.Subquery subquery) {
        Select select = exprs.subquery(subquery.query());
        requireColumns(select, 1);
        if (Queries.isCorrelated(select)) {
            throw exprs.binding()
                    .refuse(
                            subquery.at(),
                            "A correlated scalar subquery",
                            "Use EXISTS or IN, or group the subquery and join it in FROM.");
        }
        Expr output = select.outputs().get(0).expr();
        Expr scalar = new Expr.Scalar(Renumbering.of(select), output.type());
        exprs.binding().parameters.zones.exported(output, scalar);
        return scalar;
    }

    static Expr exists(ExprBinder exprs, Syntax.Exists exists) {
        Select select = exprs.subquery(exists.query());
        if (BigInteger.ZERO.equals(select.limit())) {
            return Expr.Literal.FALSE;
        }
        boolean plain = select.offset().signum() == 0 && (!select.grouped() || keepsEveryGroup(select));
        Rows rows = plain ? Rows.of(select) : Rows.derived(exprs.binding(), exists.at(), select);
        return rows.exists(List.of());
    }

    static Quantified any(ExprBinder exprs, Syntax.Any any) {
        Binding binding = exprs.binding();
        List<Syntax> written = any.operand() instanceof Syntax.Row row ? row.values() : List.of(any.operand());
        if (written.size() > 1 && any.operator() != Operator.EQUAL) {
            throw binding.refuse(any.at(), "This comparison of a row with ANY or ALL", "Use IN, NOT IN or EXISTS.");
        }
        List<Expr> operands = exprs.bindAll(written);
        Select select = exprs.subquery(any.query());
        requireColumns(select, operands.size());
        for (int i = 0; i < operands.size(); i++) {
            Expr output = select.outputs().get(i).expr();
            binding.parameters.expect(written.get(i), output.type());
            binding.parameters.zones.compared(operands.get(i), output);
        }
        boolean plain = !Queries.isPaged(select)
                && !Queries.isNumbered(select)
                && (!select.grouped()
                        || (keepsEveryGroup(select) && !Queries.outputsHold(select, Expr.Aggregate.class)));
        Rows rows = plain ? Rows.of(select) : Rows.derived(binding, any.at(), select);
        return new Quantified(binding, any.at(), any.operator(), operands, rows);
    }

    private static boolean keepsEveryGroup(Select select) {
        return !select.groupBy().isEmpty() && select.having().isEmpty();
    }

    private static void requireColumns(Select select, int count) {
        if (select.outputs().size() != count) {
            throw new Failure(
                    SqlState.WRONG_TYPE,
                    "This subquery has " + select.outputs().size() + " columns, but must have " + count + ".");
        }
    }

    /** The rows of a subquery, where neither their order nor their repeats matter. */
    private record Rows(List<Source> sources, List<Expr> where, List<Output> outputs) {
        static Rows of(Select select) {
            return new Rows(select.sources(), select.where(), select.outputs());
        }

        static Rows derived(Binding binding, int at, Select select) {
            UniqueNames names = new UniqueNames();
            List<Output> columns = new ArrayList<>();
            for (Output output : select.outputs()) {
                columns.add(new Output(names.claim(output.label()), output.expr()));
            }
            Source source = Queries.derived(binding, at, "", select, columns);
            NameScope scope = NameScope.EMPTY.with(List.of(new VisibleTable(source)));
            return new Rows(
                    List.of(source), List.of(), Stars.expand(binding, scope, new Syntax.Star(at, "", List.of())));
        }

        /** Returns whether some row also meets more conditions. Never NULL. */
        Expr exists(List<Expr> more) {
            List<Expr> conjuncts = new ArrayList<>(where);
            for (Expr condition : more) {
                Queries.addConjuncts(conjuncts, condition);
            }
            for (Expr conjunct : conjuncts) {
                if (conjunct instanceof Expr.Literal) {
                    return Expr.Literal.FALSE;
                }
            }
            if (!sources.isEmpty()) {
                return new Expr.Exists(sources, List.copyOf(conjuncts));
            }
            return conjuncts.isEmpty()
                    ? Expr.Literal.TRUE
                    : Typing.caseWhen(List.of(Typing.and(conjuncts)), List.of(Expr.Literal.TRUE), Expr.Literal.FALSE);
        }
    }

    /** {@code operands operator ANY (rows)}, which is NULL where no row matches but one might. */
    static final class Quantified {
        private final Binding binding;
        private final int at;
        private final List<Expr> operands;
        private final Rows rows;
        private final List<Expr> comparisons = new ArrayList<>();

        private Quantified(Binding binding, int at, Operator operator, List<Expr> operands, Rows rows) {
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
            return rows.outputs().get(index).expr();
        }

        private Expr exists(List<Expr> conditions) {
            return binding.repeat(rows.exists(conditions), at);
        }
    }
}
