package dev.leastwise.driver.sql.parser;

import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.sql.syntax.QuerySyntax;
import dev.leastwise.driver.sql.syntax.QuerySyntax.From;
import dev.leastwise.driver.sql.syntax.QuerySyntax.SetOperator;
import dev.leastwise.driver.sql.syntax.Syntax;
import dev.leastwise.driver.type.SqlType;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.Function;
import net.sf.jsqlparser.expression.operators.relational.ParenthesedExpressionList;
import net.sf.jsqlparser.parser.Node;
import net.sf.jsqlparser.statement.select.Fetch;
import net.sf.jsqlparser.statement.select.IntersectOp;
import net.sf.jsqlparser.statement.select.ParenthesedSelect;
import net.sf.jsqlparser.statement.select.PlainSelect;
import net.sf.jsqlparser.statement.select.Select;
import net.sf.jsqlparser.statement.select.SelectItem;
import net.sf.jsqlparser.statement.select.SetOperation;
import net.sf.jsqlparser.statement.select.SetOperationList;
import net.sf.jsqlparser.statement.select.UnionOp;
import net.sf.jsqlparser.statement.select.Values;
import net.sf.jsqlparser.statement.select.WithItem;
import org.jspecify.annotations.Nullable;

/** Reads the clauses of JSqlParser's tree for a {@link Skeleton}. */
final class QueryReader {
    private final Skeleton skeleton;
    private final Tokens tokens;
    private final ExprReader exprs;
    private final FromReader from;

    private QueryReader(Skeleton skeleton) {
        this.skeleton = skeleton;
        this.tokens = skeleton.tokens();
        this.exprs = new ExprReader(skeleton, this);
        this.from = new FromReader(skeleton, exprs, this);
    }

    static QuerySyntax parse(Skeleton skeleton) {
        QuerySyntax query = new QueryReader(skeleton).query(Grammar.parse(skeleton));
        Repairs.requireAllRead(skeleton);
        return query;
    }

    QuerySyntax query(Select select) {
        int at = skeleton.firstUnread();
        List<QuerySyntax.Definition> with = definitions(select.getWithItemsList());
        if (select instanceof SetOperationList list) {
            Repairs.liftLastClauses(list);
        }
        QuerySyntax body = body(at, select);
        if (select instanceof ParenthesedSelect) {
            if (with.isEmpty() && !hasOrderOrPaging(select)) {
                return body;
            }
            body = QuerySyntax.everythingFrom(at, new QuerySyntax.Nested(body, null));
        }
        return new QuerySyntax(
                at,
                with,
                body.select(),
                exprs.sortKeys(select.getOrderByElements()),
                select.getOffset() == null
                        ? null
                        : exprs.read(select.getOffset().getOffset()),
                limit(select));
    }

    private QuerySyntax body(int at, Select select) {
        if (select instanceof PlainSelect plain) {
            return QuerySyntax.of(at, select(plain));
        } else if (select instanceof ParenthesedSelect parenthesed) {
            return query(parenthesed.getSelect());
        } else if (select instanceof SetOperationList list) {
            return combined(list);
        } else if (select instanceof Values values) {
            return QuerySyntax.everythingFrom(at, new QuerySyntax.Listed(at, rows(values)));
        }
        throw tokens.unexpected(at, "A query starts with SELECT.");
    }

    private QuerySyntax combined(SetOperationList list) {
        List<QuerySyntax> operands = new ArrayList<>();
        for (Select select : list.getSelects()) {
            if (hasOrderOrPaging(select) || select.getWithItemsList() != null) {
                throw tokens.failure(
                        skeleton.firstUnread(),
                        SqlState.SYNTAX,
                        "Syntax error: a query beside UNION, INTERSECT or EXCEPT needs parentheses to have its own WITH, ORDER BY or LIMIT.");
            }
            operands.add(query(select));
        }
        List<SetOperation> operations = new ArrayList<>(list.getOperations());
        combine(operands, operations, IntersectOp.class::isInstance);
        combine(operands, operations, operation -> true);
        return operands.get(0);
    }

    /** Replaces each run of equal operations that pass a test, and their operands, by one query, from the left. */
    private static void combine(
            List<QuerySyntax> operands, List<SetOperation> operations, Predicate<SetOperation> test) {
        for (int first = 0; first < operations.size(); ) {
            SetOperation operation = operations.get(first);
            if (!test.test(operation)) {
                first++;
                continue;
            }
            int end = first + 1;
            while (end < operations.size()
                    && operations.get(end).getClass() == operation.getClass()
                    && operations.get(end).isAll() == operation.isAll()) {
                end++;
            }
            SetOperator operator = operation instanceof IntersectOp
                    ? SetOperator.INTERSECT
                    : operation instanceof UnionOp ? SetOperator.UNION : SetOperator.EXCEPT;
            int at = operands.get(first + 1).at();
            From combined = new QuerySyntax.Combined(
                    at, operator, operation.isAll(), List.copyOf(operands.subList(first, end + 1)));
            operands.set(first, QuerySyntax.everythingFrom(operands.get(first).at(), combined));
            operands.subList(first + 1, end + 1).clear();
            operations.subList(first, end).clear();
        }
    }

    private List<List<Syntax>> rows(Values values) {
        List<List<Syntax>> rows = new ArrayList<>();
        for (Expression row : Repairs.arguments(values.getExpressions())) {
            if (!(row instanceof ParenthesedExpressionList<?> list) || list.isEmpty()) {
                throw tokens.unexpected(skeleton.firstUnread(), "Write VALUES (1, 2), (3, 4).");
            }
            rows.add(exprs.readAll(list));
        }
        return List.copyOf(rows);
    }

    private static boolean hasOrderOrPaging(Select select) {
        return select.getOrderByElements() != null
                || select.getLimit() != null
                || select.getOffset() != null
                || select.getFetch() != null;
    }

    private QuerySyntax.Select select(PlainSelect select) {
        List<Syntax> distinctOn = new ArrayList<>();
        List<SelectItem<?>> keys =
                select.getDistinct() == null ? null : select.getDistinct().getOnSelectItems();
        for (SelectItem<?> key : keys == null ? List.<SelectItem<?>>of() : keys) {
            distinctOn.add(exprs.read(key.getExpression()));
        }
        List<QuerySyntax.Item> items = new ArrayList<>();
        for (SelectItem<?> item : select.getSelectItems()) {
            items.add(item(item));
        }
        From tables = select.getFromItem() == null ? null : from.joined(select.getFromItem(), select.getJoins());
        Syntax where = optional(select.getWhere());
        List<Syntax> groupBy = select.getGroupBy() == null
                ? null
                : groupingElements(select.getGroupBy().getGroupByExpressionList());
        Syntax having = optional(select.getHaving());
        WindowReader.Clauses last = WindowReader.clauses(tokens, optional(select.getQualify()));
        return new QuerySyntax.Select(
                select.getDistinct() != null && keys == null,
                List.copyOf(distinctOn),
                List.copyOf(items),
                tables,
                where,
                groupBy,
                having,
                last.windows(),
                last.qualify());
    }

    private QuerySyntax.Item item(SelectItem<?> item) {
        Syntax expr = exprs.read(item.getExpression());
        if (item.getAlias() != null) {
            QuerySyntax.Alias alias = from.alias(item.getAlias());
            if (expr instanceof Syntax.Star || !alias.columns().isEmpty()) {
                throw tokens.unexpected(alias.at(), "An alias names one column.");
            }
            return new QuerySyntax.Item(expr, alias.name(), 0, 0);
        }
        Node node = item.getASTNode();
        int from = skeleton.tokenAt(node.jjtGetFirstToken().beginColumn);
        int to = skeleton.tokenAt(node.jjtGetLastToken().endColumn + 2);
        return new QuerySyntax.Item(expr, null, from, tokens.is(to - 1, ",") ? to - 1 : to);
    }

    private List<Syntax> groupingElements(List<? extends Expression> elements) {
        List<Syntax> read = new ArrayList<>();
        for (Expression element : elements) {
            int at = skeleton.firstUnread();
            boolean sets = tokens.is(at, "GROUPING") && tokens.is(at + 1, "SETS");
            if (element instanceof ParenthesedExpressionList<?> list && list.isEmpty()) {
                read.add(new Syntax.Row(at, List.of()));
            } else if (sets && element instanceof Function call && call.getParameters() != null && !call.isDistinct()) {
                read.add(new Syntax.Call(
                        skeleton.read(call.getName()),
                        "grouping sets",
                        groupingElements(Repairs.arguments(call.getParameters())),
                        false));
            } else {
                read.add(exprs.read(element));
            }
        }
        return List.copyOf(read);
    }

    private @Nullable Syntax limit(Select select) {
        Fetch fetch = select.getFetch();
        if (fetch == null) {
            return select.getLimit() == null
                    ? null
                    : exprs.read(select.getLimit().getRowCount());
        } else if (select.getLimit() != null) {
            throw tokens.unexpected(skeleton.firstUnread(), "Use LIMIT or FETCH, not both.");
        }
        return fetch.getExpression() != null
                ? exprs.read(fetch.getExpression())
                : new Syntax.Constant(0, new Expr.Literal(1L, SqlType.INTEGER));
    }

    private List<QuerySyntax.Definition> definitions(@Nullable List<WithItem<?>> items) {
        List<QuerySyntax.Definition> definitions = new ArrayList<>();
        Set<String> names = new HashSet<>();
        for (WithItem<?> item : items == null ? List.<WithItem<?>>of() : items) {
            if (item.getAlias() == null || !(item.getParenthesedStatement() instanceof ParenthesedSelect select)) {
                throw tokens.unexpected(skeleton.firstUnread(), "Write WITH name AS (SELECT ...).");
            }
            int at = skeleton.read(item.getAlias().getName());
            if (!names.add(Names.fold(tokens.value(at)))) {
                throw tokens.failure(
                        at, SqlState.AMBIGUOUS_NAME, "WITH defines " + tokens.value(at) + " twice. Rename one.");
            }
            List<String> columns = new ArrayList<>();
            if (item.getWithItemList() != null) {
                for (SelectItem<?> column : item.getWithItemList()) {
                    columns.add(exprs.bareName(column.getExpression()).name());
                }
            }
            QuerySyntax.Alias alias = new QuerySyntax.Alias(at, tokens.value(at), List.copyOf(columns));
            definitions.add(new QuerySyntax.Definition(alias, query(select)));
        }
        return List.copyOf(definitions);
    }

    private @Nullable Syntax optional(@Nullable Expression expression) {
        return expression == null ? null : exprs.read(expression);
    }
}
