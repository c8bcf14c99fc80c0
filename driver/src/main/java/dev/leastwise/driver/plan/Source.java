package dev.leastwise.driver.plan;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A table, as the query around it sees it. Its id is unique in its block. Its names take no part in equality. */
public sealed interface Source extends LogicalPlan {
    int id();

    /** Returns the name by which the query knows the table, which is empty if the query does not write it. */
    String alias();

    List<Field> fields();

    Source withId(int other);

    default Expr.ColumnRef column(int index) {
        return new Expr.ColumnRef(id(), index, fields().get(index).type());
    }

    default List<Expr> columns() {
        List<Expr> columns = new ArrayList<>();
        for (int i = 0; i < fields().size(); i++) {
            columns.add(column(i));
        }
        return columns;
    }

    @Override
    default List<Expr> exprs() {
        return List.of();
    }

    /** A table of the catalog, with the fields that the query was bound to. */
    record Scan(int id, String alias, String name, Table table, List<Field> fields) implements Source {
        /** Returns this source over other rows with the same columns. */
        public Scan over(Table rows) {
            return new Scan(id, alias, name, rows, fields);
        }

        @Override
        public Scan withId(int other) {
            return new Scan(other, alias, name, table, fields);
        }

        @Override
        public List<LogicalPlan> inputs() {
            return List.of();
        }

        @Override
        public Scan map(UnaryOperator<LogicalPlan> inputs, UnaryOperator<Expr> exprs) {
            return this;
        }

        /** Leaves out the fields, which change as a table is read; a query's expressions carry the types it relies on. */
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Scan scan
                    && id == scan.id
                    && table.identity().equals(scan.table.identity());
        }

        @Override
        public int hashCode() {
            return 31 * id + table.identity().hashCode();
        }
    }

    /**
     * The rows of a query, as a table.
     *
     * @param shared whether other places use the same query and must see the same rows, so that no rule may adapt it
     *     to this one
     */
    record Subquery(int id, String alias, LogicalPlan.Query query, List<Field> fields, boolean shared)
            implements Source {
        /** Returns a subquery that the SQL does not write, such as the groups under a HAVING. */
        public static Subquery unnamed(int id, LogicalPlan.Query query) {
            return new Subquery(id, "", query, unnamedFields(query), false);
        }

        /** Returns {@code expr} over the input of the query, in place of the columns of this table. */
        public UnaryOperator<Expr> inward() {
            List<Expr> outputs = query.outputs();
            return expr -> Exprs.replace(
                    expr,
                    part -> part instanceof Expr.ColumnRef ref && ref.source() == id
                            ? outputs.get(ref.column())
                            : null);
        }

        /** The opposite of {@link #inward}, for expressions that are functions of the query's outputs. */
        public UnaryOperator<Expr> outward() {
            Map<Expr, Expr> columns = new HashMap<>();
            List<Expr> outputs = query.outputs();
            for (int i = 0; i < outputs.size(); i++) {
                columns.putIfAbsent(outputs.get(i), column(i));
            }
            return expr -> Exprs.replace(expr, part -> part instanceof Expr.Literal ? part : columns.get(part));
        }

        @Override
        public Subquery withId(int other) {
            return new Subquery(other, alias, query, fields, shared);
        }

        @Override
        public List<LogicalPlan> inputs() {
            return List.of(query);
        }

        @Override
        public Subquery map(UnaryOperator<LogicalPlan> inputs, UnaryOperator<Expr> exprs) {
            return new Subquery(id, alias, (LogicalPlan.Query) inputs.apply(query), fields, shared);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Subquery subquery && id == subquery.id && query.equals(subquery.query);
        }

        @Override
        public int hashCode() {
            return 31 * id + query.hashCode();
        }
    }

    /**
     * The rows of several queries, one query after another. Their outputs have the types of the fields.
     *
     * @param padded whether it is one side of an outer join. The first branch then has that side's table, its keys and
     *     TRUE, and the second has NULLs, the keys that would otherwise find no row, and FALSE
     */
    record Union(int id, String alias, List<LogicalPlan.Project> branches, List<Field> fields, boolean padded)
            implements Source {
        /** Returns a union that has no names for its columns. */
        public static Union of(int id, String alias, List<LogicalPlan.Project> branches) {
            return new Union(id, alias, branches, unnamedFields(branches.get(0)), false);
        }

        /** Returns {@code expr} over the input of one branch, in place of the columns of this table. */
        public UnaryOperator<Expr> inward(LogicalPlan.Project branch) {
            return new Subquery(id, alias, branch, fields, false).inward();
        }

        @Override
        public Union withId(int other) {
            return new Union(other, alias, branches, fields, padded);
        }

        @Override
        public List<LogicalPlan.Project> inputs() {
            return branches;
        }

        @Override
        public Union map(UnaryOperator<LogicalPlan> inputs, UnaryOperator<Expr> exprs) {
            return new Union(
                    id,
                    alias,
                    Lists.map(branches, branch -> (LogicalPlan.Project) inputs.apply(branch)),
                    fields,
                    padded);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Union union && id == union.id && branches.equals(union.branches);
        }

        @Override
        public int hashCode() {
            return 31 * id + branches.hashCode();
        }
    }

    private static List<Field> unnamedFields(LogicalPlan.Query query) {
        return Lists.map(query.outputs(), each -> new Field("", each.type(), ""));
    }
}
