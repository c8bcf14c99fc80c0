package dev.leastwise.driver.sql.parser;

import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.plan.LogicalPlan.Join.Kind;
import dev.leastwise.driver.sql.syntax.QuerySyntax;
import dev.leastwise.driver.sql.syntax.QuerySyntax.From;
import dev.leastwise.driver.sql.syntax.Syntax;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import net.sf.jsqlparser.expression.Alias;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.schema.Column;
import net.sf.jsqlparser.schema.Table;
import net.sf.jsqlparser.statement.select.FromItem;
import net.sf.jsqlparser.statement.select.Join;
import net.sf.jsqlparser.statement.select.ParenthesedFromItem;
import net.sf.jsqlparser.statement.select.ParenthesedSelect;
import net.sf.jsqlparser.statement.select.Select;
import net.sf.jsqlparser.statement.select.Values;
import org.jspecify.annotations.Nullable;

/** Reads the FROM clause of JSqlParser's tree. */
final class FromReader {
    private final Skeleton skeleton;
    private final Tokens tokens;
    private final ExprReader exprs;
    private final QueryReader queries;

    /** The left side of a join whose ON has not come yet. */
    private record Waiting(From from, Kind kind) {}

    FromReader(Skeleton skeleton, ExprReader exprs, QueryReader queries) {
        this.skeleton = skeleton;
        this.tokens = skeleton.tokens();
        this.exprs = exprs;
        this.queries = queries;
    }

    /**
     * Builds the tree for JSqlParser's flat list. A comma binds less than JOIN, and in {@code a JOIN b JOIN c ON x ON
     * y} the last join holds both conditions.
     */
    From joined(FromItem first, @Nullable List<Join> joins) {
        From current = from(first);
        if (joins == null) {
            return current;
        } else if (joins.size() >= Limits.TABLES) {
            throw Limits.tooManyTables();
        }
        From beforeComma = null;
        Deque<Waiting> waiting = new ArrayDeque<>();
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
                current = new QuerySyntax.Join(at, kindOf(join), current, right, null, using(join), join.isNatural());
            } else {
                waiting.push(new Waiting(current, kindOf(join)));
                current = right;
                for (Expression on : join.getOnExpressions()) {
                    if (waiting.isEmpty()) {
                        throw tokens.unexpected(skeleton.firstUnread(), "A JOIN has one ON. Use AND.");
                    }
                    Waiting left = waiting.pop();
                    current = new QuerySyntax.Join(
                            at, left.kind(), left.from(), current, exprs.read(on), List.of(), false);
                }
            }
        }
        requireNoneWaiting(waiting, at);
        return product(at, beforeComma, current);
    }

    private static Kind kindOf(Join join) {
        return Kind.keeping(join.isLeft() || join.isFull(), join.isRight() || join.isFull());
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

    private void requireNoneWaiting(Deque<Waiting> waiting, int at) {
        if (!waiting.isEmpty()) {
            throw tokens.failure(
                    at, SqlState.SYNTAX, "Syntax error: a JOIN lacks its ON or USING. Write CROSS JOIN for all pairs.");
        }
    }

    private static From product(int at, @Nullable From left, From right) {
        return left == null ? right : new QuerySyntax.Join(at, Kind.INNER, left, right, null, List.of(), false);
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
        } else if (item instanceof ParenthesedSelect || item instanceof Values) {
            QuerySyntax query = queries.query((Select) item);
            return new QuerySyntax.Nested(query, item.getAlias() == null ? null : alias(item.getAlias()));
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

    QuerySyntax.Alias alias(Alias alias) {
        int at = skeleton.read(alias.getName());
        List<String> columns = new ArrayList<>();
        if (alias.getAliasColumns() != null) {
            for (Alias.AliasColumn column : alias.getAliasColumns()) {
                columns.add(tokens.value(skeleton.read(column.name)));
            }
        }
        return new QuerySyntax.Alias(at, tokens.value(at), List.copyOf(columns));
    }
}
