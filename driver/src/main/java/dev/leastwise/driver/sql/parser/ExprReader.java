package dev.leastwise.driver.sql.parser;

import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.sql.syntax.Syntax;
import dev.leastwise.engine.Operator;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import net.sf.jsqlparser.expression.AnalyticExpression;
import net.sf.jsqlparser.expression.AnyComparisonExpression;
import net.sf.jsqlparser.expression.AnyType;
import net.sf.jsqlparser.expression.BinaryExpression;
import net.sf.jsqlparser.expression.CaseExpression;
import net.sf.jsqlparser.expression.CastExpression;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.ExtractExpression;
import net.sf.jsqlparser.expression.Function;
import net.sf.jsqlparser.expression.LongValue;
import net.sf.jsqlparser.expression.NotExpression;
import net.sf.jsqlparser.expression.SignedExpression;
import net.sf.jsqlparser.expression.StringValue;
import net.sf.jsqlparser.expression.TrimFunction;
import net.sf.jsqlparser.expression.WhenClause;
import net.sf.jsqlparser.expression.operators.conditional.AndExpression;
import net.sf.jsqlparser.expression.operators.conditional.OrExpression;
import net.sf.jsqlparser.expression.operators.relational.Between;
import net.sf.jsqlparser.expression.operators.relational.ComparisonOperator;
import net.sf.jsqlparser.expression.operators.relational.ExistsExpression;
import net.sf.jsqlparser.expression.operators.relational.InExpression;
import net.sf.jsqlparser.expression.operators.relational.IsBooleanExpression;
import net.sf.jsqlparser.expression.operators.relational.IsDistinctExpression;
import net.sf.jsqlparser.expression.operators.relational.IsNullExpression;
import net.sf.jsqlparser.expression.operators.relational.LikeExpression;
import net.sf.jsqlparser.expression.operators.relational.ParenthesedExpressionList;
import net.sf.jsqlparser.schema.Column;
import net.sf.jsqlparser.schema.Table;
import net.sf.jsqlparser.statement.select.AllColumns;
import net.sf.jsqlparser.statement.select.AllTableColumns;
import net.sf.jsqlparser.statement.select.OrderByElement;
import net.sf.jsqlparser.statement.select.ParenthesedSelect;
import org.jspecify.annotations.Nullable;

/** Reads the expressions of JSqlParser's tree for a {@link Skeleton}, from left to right. */
final class ExprReader {
    private static final Map<String, Operator> COMPARISONS = Map.of(
            "=", Operator.EQUAL,
            "<>", Operator.NOT_EQUAL,
            "!=", Operator.NOT_EQUAL,
            "<", Operator.LESS,
            "<=", Operator.LESS_OR_EQUAL,
            ">", Operator.GREATER,
            ">=", Operator.GREATER_OR_EQUAL);

    private final Skeleton skeleton;
    private final Tokens tokens;
    private final QueryReader queries;
    private final CallReader calls;

    ExprReader(Skeleton skeleton, QueryReader queries) {
        this.skeleton = skeleton;
        this.tokens = skeleton.tokens();
        this.queries = queries;
        this.calls = new CallReader(skeleton, this);
    }

    Syntax read(Expression expression) {
        int at = skeleton.firstUnread();
        if (expression instanceof AndExpression || expression instanceof OrExpression) {
            return junction(at, (BinaryExpression) expression);
        } else if (expression instanceof NotExpression not) {
            return new Syntax.Not(at, read(not.getExpression()));
        } else if (expression instanceof ComparisonOperator comparison) {
            return comparison(at, comparison);
        } else if (expression instanceof InExpression in) {
            return negateIf(in.isNot(), in(at, in));
        } else if (expression instanceof Between between) {
            return negateIf(between.isNot(), between(at, between));
        } else if (expression instanceof LikeExpression like) {
            return negateIf(like.isNot(), like(like));
        } else if (expression instanceof IsNullExpression test) {
            return negateIf(test.isNot(), new Syntax.IsNull(at, operand(test.getLeftExpression())));
        } else if (expression instanceof IsDistinctExpression test) {
            Syntax left = operand(test.getLeftExpression());
            return negateIf(test.isNot(), isDistinct(left, operand(test.getRightExpression())));
        } else if (expression instanceof IsBooleanExpression test) {
            Syntax.TypeName type = new Syntax.TypeName("BOOLEAN", List.of());
            Syntax left = new Syntax.Cast(at, operand(test.getLeftExpression()), type, false);
            Syntax right = new Syntax.Constant(at, test.isTrue() ? Expr.Literal.TRUE : Expr.Literal.FALSE);
            return negateIf(!test.isNot(), isDistinct(left, right));
        }
        return operand(expression);
    }

    /** Reads what may stand beside a comparison. JSqlParser misjudges a bare condition there, so that is an error. */
    Syntax operand(Expression expression) {
        int at = skeleton.firstUnread();
        if (expression instanceof Column column) {
            return name(column);
        } else if (expression instanceof LongValue number) {
            return skeleton.constant(number.getStringValue());
        } else if (expression instanceof StringValue text) {
            return skeleton.constant(text.getValue());
        } else if (expression instanceof Function function) {
            return calls.function(function);
        } else if (Repairs.isArithmetic(expression)) {
            return Repairs.regroup(expression, this, skeleton);
        } else if (expression instanceof ParenthesedExpressionList<?> list && !list.isEmpty()) {
            return list.size() == 1 ? read(list.get(0)) : new Syntax.Row(at, readAll(list));
        } else if (expression instanceof SignedExpression signed) {
            return Syntax.Call.of(String.valueOf(signed.getSign()), List.of(operand(signed.getExpression())));
        } else if (expression instanceof AllColumns star) {
            return star(at, star);
        }
        return specialForm(at, expression);
    }

    private Syntax specialForm(int at, Expression expression) {
        if (expression instanceof CaseExpression choice) {
            return choice(at, choice);
        } else if (expression instanceof CastExpression cast && cast.getColDataType() != null) {
            Syntax operand = read(cast.getLeftExpression());
            Syntax.TypeName type = skeleton.type(cast.getColDataType().getDataType());
            return new Syntax.Cast(at, operand, type, "TRY_CAST".equals(cast.keyword));
        } else if (expression instanceof ParenthesedSelect select) {
            return new Syntax.Subquery(at, queries.query(select));

        } else if (expression instanceof ExistsExpression exists
                && exists.getRightExpression() instanceof ParenthesedSelect select) {
            return negateIf(exists.isNot(), new Syntax.Exists(at, queries.query(select)));
        } else if (expression instanceof AnalyticExpression analytic) {
            return calls.analytic(analytic);
        } else if (expression instanceof ExtractExpression extract) {
            return calls.extract(extract);
        } else if (expression instanceof TrimFunction trim) {
            return calls.trim(trim);
        }
        throw tokens.unexpected(at, "Check the expression, and put a condition in parentheses to use it as a value.");
    }

    List<Syntax> readAll(List<? extends Expression> expressions) {
        List<Syntax> all = new ArrayList<>(expressions.size());
        for (Expression expression : expressions) {
            all.add(read(expression));
        }
        return List.copyOf(all);
    }

    List<Syntax.SortKey> sortKeys(@Nullable List<OrderByElement> elements) {
        List<Syntax.SortKey> keys = new ArrayList<>();
        for (OrderByElement element : elements == null ? List.<OrderByElement>of() : elements) {
            boolean nullsFirst = element.getNullOrdering() == OrderByElement.NullOrdering.NULLS_FIRST;
            keys.add(new Syntax.SortKey(read(element.getExpression()), !element.isAsc(), nullsFirst));
        }
        return List.copyOf(keys);
    }

    Syntax.Name bareName(Expression expression) {
        Syntax syntax = read(expression);
        if (syntax instanceof Syntax.Name name && name.qualifier().isEmpty()) {
            return name;
        }
        throw tokens.unexpected(syntax.at(), "Write only the name of a column.");
    }

    /** There are no schemas, so the parts of {@code x.csv} are one name. */
    String dottedName(Table table) {
        List<String> parts = table.getNameParts();
        StringJoiner name = new StringJoiner(".");
        for (int i = parts.size() - 1; i >= 0; i--) {
            name.add(tokens.value(skeleton.read(String.valueOf(parts.get(i)))));
        }
        return name.toString();
    }

    private Syntax.Name name(Column column) {
        int at = skeleton.firstUnread();
        String qualifier = column.getTable() == null ? "" : dottedName(column.getTable());
        int token = skeleton.read(column.getColumnName());
        return new Syntax.Name(qualifier.isEmpty() ? token : at, qualifier, tokens.value(token));
    }

    private Syntax star(int at, AllColumns star) {
        String qualifier = star instanceof AllTableColumns qualified ? dottedName(qualified.getTable()) : "";
        List<Syntax.Name> excluded = new ArrayList<>();
        if (star.getExceptColumns() != null) {
            for (Column column : star.getExceptColumns()) {
                excluded.add(name(column));
            }
        }
        int token = star.getASTNode() == null
                ? at
                : skeleton.tokenAt(star.getASTNode().jjtGetFirstToken().beginColumn);
        return new Syntax.Star(token, qualifier, List.copyOf(excluded));
    }

    /** Walks the chain with a stack of its own, since it may have a hundred thousand links. */
    private Syntax junction(int at, BinaryExpression chain) {
        List<Syntax> operands = new ArrayList<>();
        Deque<Expression> pending = new ArrayDeque<>();
        pending.push(chain);
        while (!pending.isEmpty()) {
            Expression next = pending.pop();
            if (next.getClass() == chain.getClass()) {
                pending.push(((BinaryExpression) next).getRightExpression());
                pending.push(((BinaryExpression) next).getLeftExpression());
            } else {
                operands.add(read(next));
            }
        }
        return new Syntax.Junction(at, chain instanceof AndExpression, List.copyOf(operands));
    }

    private Syntax comparison(int at, ComparisonOperator comparison) {
        Syntax left = operand(comparison.getLeftExpression());
        Operator operator = COMPARISONS.get(comparison.getStringExpression());
        if (operator == null) {
            throw tokens.unexpected(skeleton.firstUnread() - 1, "The comparisons are =, <>, <, <=, > and >=.");
        } else if (Repairs.quantified(comparison.getRightExpression()) instanceof AnyComparisonExpression any) {
            boolean all = any.getAnyType() == AnyType.ALL;
            return negateIf(
                    all, new Syntax.Any(at, all ? operator.negated() : operator, left, queries.query(any.getSelect())));
        }
        return new Syntax.Compare(at, operator, left, operand(comparison.getRightExpression()));
    }

    private Syntax in(int at, InExpression in) {
        Syntax left = operand(in.getLeftExpression());
        if (in.getRightExpression() instanceof ParenthesedSelect select) {
            return new Syntax.Any(at, Operator.EQUAL, left, queries.query(select));
        } else if (in.getRightExpression() instanceof ParenthesedExpressionList<?> list && !list.isEmpty()) {
            List<Syntax> candidates = readAll(list);
            if (candidates.get(0) instanceof Syntax.ValueList constants) {
                return new Syntax.In(at, left, constants.values());
            }
            return candidates.size() == 1 && candidates.get(0) instanceof Syntax.Subquery subquery
                    ? new Syntax.Any(at, Operator.EQUAL, left, subquery.query())
                    : new Syntax.In(at, left, candidates);
        }
        throw tokens.unexpected(skeleton.firstUnread(), "IN takes values or a query in parentheses.");
    }

    private Syntax between(int at, Between between) {
        Syntax value = operand(between.getLeftExpression());
        Syntax low = operand(between.getBetweenExpressionStart());
        Syntax high = operand(between.getBetweenExpressionEnd());
        return new Syntax.Junction(
                at,
                true,
                List.of(
                        new Syntax.Compare(at, Operator.GREATER_OR_EQUAL, value, low),
                        new Syntax.Compare(at, Operator.LESS_OR_EQUAL, value, high)));
    }

    private Syntax like(LikeExpression like) {
        List<Syntax> operands = new ArrayList<>();
        operands.add(operand(like.getLeftExpression()));
        operands.add(operand(like.getRightExpression()));
        if (like.getEscape() != null) {
            operands.add(operand(like.getEscape()));
        }
        return Syntax.Call.of(Names.fold(like.getLikeKeyWord().name()), List.copyOf(operands));
    }

    private Syntax choice(int at, CaseExpression choice) {
        Syntax subject = choice.getSwitchExpression() == null ? null : read(choice.getSwitchExpression());
        List<Syntax> conditions = new ArrayList<>();
        List<Syntax> results = new ArrayList<>();
        for (WhenClause when : choice.getWhenClauses()) {
            Syntax condition = read(when.getWhenExpression());
            conditions.add(
                    subject == null
                            ? condition
                            : new Syntax.Compare(condition.at(), Operator.EQUAL, subject, condition));
            results.add(read(when.getThenExpression()));
        }
        Syntax otherwise = choice.getElseExpression() == null
                ? new Syntax.Constant(at, Expr.Literal.NULL)
                : read(choice.getElseExpression());
        return new Syntax.Case(at, List.copyOf(conditions), List.copyOf(results), otherwise);
    }

    private static Syntax isDistinct(Syntax left, Syntax right) {
        return Syntax.Call.of("is distinct from", List.of(left, right));
    }

    private static Syntax negateIf(boolean negated, Syntax syntax) {
        return negated ? new Syntax.Not(syntax.at(), syntax) : syntax;
    }
}
