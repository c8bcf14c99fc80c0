package dev.leastwise.driver.sql.parser;

import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.sql.syntax.QuerySyntax;
import dev.leastwise.driver.sql.syntax.QuerySyntax.From;
import dev.leastwise.driver.sql.syntax.Syntax;
import dev.leastwise.driver.type.SqlType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import net.sf.jsqlparser.expression.Alias;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.parser.Node;
import net.sf.jsqlparser.schema.Column;
import net.sf.jsqlparser.schema.Table;
import net.sf.jsqlparser.statement.select.Fetch;
import net.sf.jsqlparser.statement.select.FromItem;
import net.sf.jsqlparser.statement.select.GroupByElement;
import net.sf.jsqlparser.statement.select.Join;
import net.sf.jsqlparser.statement.select.ParenthesedFromItem;
import net.sf.jsqlparser.statement.select.ParenthesedSelect;
import net.sf.jsqlparser.statement.select.PlainSelect;
import net.sf.jsqlparser.statement.select.Select;
import net.sf.jsqlparser.statement.select.SelectItem;
import net.sf.jsqlparser.statement.select.WithItem;
import org.jspecify.annotations.Nullable;

/** Reads the clauses of JSqlParser's tree for a {@link Skeleton}. */
final class QueryReader {
    private final Skeleton skeleton;
    private final Tokens tokens;
    private final ExprReader exprs;

    private QueryReader(Skeleton skeleton) {
        this.skeleton = skeleton;
        this.tokens = skeleton.tokens();
        this.exprs = new ExprReader(skeleton, this);
    }

    static QuerySyntax parse(Skeleton skeleton) {
        QuerySyntax query = new QueryReader(skeleton).query(Grammar.parse(skeleton));
        Repairs.requireAllRead(skeleton);
        return query;
    }

    QuerySyntax query(Select select) {
        int at = skeleton.firstUnread();
        List<QuerySyntax.Definition> with = definitions(select.getWithItemsList());
        QuerySyntax body;
        if (select instanceof PlainSelect plain) {
            body = body(at, plain);
        } else if (select instanceof ParenthesedSelect parenthesed) {
            body = query(parenthesed.getSelect());
            if (with.isEmpty() && !hasOrderOrPaging(select)) {
                return body;
            }
            body = QuerySyntax.everythingFrom(at, new QuerySyntax.Nested(body, null));
        } else {
            throw tokens.unexpected(at, "A query starts with SELECT.");
        }
        return new QuerySyntax(
                at,
                with,
                body.distinct(),
                body.items(),
                body.from(),
                body.where(),
                body.groupBy(),
                body.having(),
                exprs.sortKeys(select.getOrderByElements()),
                select.getOffset() == null
                        ? null
                        : exprs.read(select.getOffset().getOffset()),
                limit(select));
    }

    private static boolean hasOrderOrPaging(Select select) {
        return select.getOrderByElements() != null
                || select.getLimit() != null
                || select.getOffset() != null
                || select.getFetch() != null;
    }

    private QuerySyntax body(int at, PlainSelect select) {
        List<QuerySyntax.Item> items = new ArrayList<>();
        for (SelectItem<?> item : select.getSelectItems()) {
            items.add(item(item));
        }
        return new QuerySyntax(
                at,
                List.of(),
                select.getDistinct() != null,
                List.copyOf(items),
                select.getFromItem() == null ? null : joined(select.getFromItem(), select.getJoins()),
                optional(select.getWhere()),
                select.getGroupBy() == null ? null : groupBy(select.getGroupBy()),
                optional(select.getHaving()),
                List.of(),
                null,
                null);
    }

    private QuerySyntax.Item item(SelectItem<?> item) {
        Syntax expr = exprs.read(item.getExpression());
        if (item.getAlias() != null) {
            QuerySyntax.Alias alias = alias(item.getAlias());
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

    private List<Syntax> groupBy(GroupByElement groupBy) {
        List<Syntax> keys = new ArrayList<>();
        for (Object element : groupBy.getGroupByExpressionList()) {
            Syntax key = exprs.read((Expression) element);
            keys.addAll(key instanceof Syntax.Row row ? row.values() : List.of(key));
        }
        return List.copyOf(keys);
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

    /**
     * Builds the tree for JSqlParser's flat list. A comma binds less than JOIN, and in {@code a JOIN b JOIN c ON x ON
     * y} the last join holds both conditions.
     */
    private From joined(FromItem first, @Nullable List<Join> joins) {
        From current = from(first);
        if (joins == null) {
            return current;
        } else if (joins.size() >= Limits.TABLES) {
            throw Limits.tooManyTables();
        }
        From beforeComma = null;
        Deque<From> waiting = new ArrayDeque<>();
        int at = 0;
        for (Join join : joins) {
            if (join.isSimple()) {
                requireNoneWaiting(waiting, at);
            }
            at = skeleton.firstUnread();
            From right = from(join.getFromItem());
            checkJoin(join, at);
            if (join.isSimple()) {
                beforeComma = product(at, beforeComma, current);
                current = right;
            } else if (join.isCross()
                    || join.isNatural()
                    || !join.getUsingColumns().isEmpty()) {
                current = new QuerySyntax.Join(at, current, right, null, using(join), join.isNatural());
            } else {
                waiting.push(current);
                current = right;
                for (Expression on : join.getOnExpressions()) {
                    if (waiting.isEmpty()) {
                        throw tokens.unexpected(skeleton.firstUnread(), "A JOIN has one ON. Use AND.");
                    }
                    current = new QuerySyntax.Join(at, waiting.pop(), current, exprs.read(on), List.of(), false);
                }
            }
        }
        requireNoneWaiting(waiting, at);
        return product(at, beforeComma, current);
    }

    private void checkJoin(Join join, int at) {
        int conditions = (join.getOnExpressions().isEmpty() ? 0 : 1)
                + (join.getUsingColumns().isEmpty() ? 0 : 1)
                + (join.isSimple() || join.isCross() ? 1 : 0)
                + (join.isNatural() ? 1 : 0);
        if (conditions > 1) {
            throw tokens.failure(
                    at,
                    SqlState.SYNTAX,
                    "Syntax error: a join takes only one of ON, USING, NATURAL, CROSS and a comma.");
        }
    }

    private void requireNoneWaiting(Deque<From> waiting, int at) {
        if (!waiting.isEmpty()) {
            throw tokens.failure(
                    at, SqlState.SYNTAX, "Syntax error: a JOIN lacks its ON or USING. Write CROSS JOIN for all pairs.");
        }
    }

    private static From product(int at, @Nullable From left, From right) {
        return left == null ? right : new QuerySyntax.Join(at, left, right, null, List.of(), false);
    }

    private List<Syntax.Name> using(Join join) {
        List<Syntax.Name> names = new ArrayList<>();
        for (Column column : join.getUsingColumns()) {
            names.add(exprs.bareName(column));
        }
        return List.copyOf(names);
    }

    private From from(FromItem item) {
        int at = skeleton.firstUnread();
        if (item instanceof Table table) {
            String name = exprs.dottedName(table);
            return new QuerySyntax.Named(at, name, table.getAlias() == null ? null : alias(table.getAlias()));
        } else if (item instanceof ParenthesedSelect select) {
            QuerySyntax query = query(select);
            return new QuerySyntax.Nested(query, select.getAlias() == null ? null : alias(select.getAlias()));
        } else if (item instanceof ParenthesedFromItem group) {
            From inner = joined(group.getFromItem(), group.getJoins());
            if (group.getAlias() == null) {
                return inner;
            }
            return inner instanceof QuerySyntax.Nested nested && nested.alias() == null
                    ? new QuerySyntax.Nested(nested.query(), alias(group.getAlias()))
                    : new QuerySyntax.Group(inner, alias(group.getAlias()));
        }
        throw tokens.refuse(
                at,
                "The table function " + tokens.text(at),
                "Name a file of the folder as a table. SHOW TABLES lists them.");
    }

    private QuerySyntax.Alias alias(Alias alias) {
        int at = skeleton.read(alias.getName());
        List<String> columns = new ArrayList<>();
        if (alias.getAliasColumns() != null) {
            for (Alias.AliasColumn column : alias.getAliasColumns()) {
                columns.add(tokens.value(skeleton.read(column.name)));
            }
        }
        return new QuerySyntax.Alias(at, tokens.value(at), List.copyOf(columns));
    }

    private @Nullable Syntax optional(@Nullable Expression expression) {
        return expression == null ? null : exprs.read(expression);
    }
}
