package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Expr.Aggregate.Function;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.WindowFunction;
import dev.leastwise.driver.sql.syntax.QuerySyntax;
import dev.leastwise.driver.sql.syntax.QuerySyntax.SetOperator;
import dev.leastwise.driver.sql.syntax.Syntax;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Binds set operations and VALUES, all as a union. INTERSECT and EXCEPT mark each row with its query, and keep the groups
 * of equal rows that have the right marks. With ALL, the copies of a row in each query are numbered first.
 */
final class SetBinder {
    private SetBinder() {}

    static BoundQuery bind(Binding binding, QuerySyntax.Combined combined, NameScope outer) {
        int firstId = binding.nextId();
        String name = combined.operator() + (combined.all() ? " ALL" : "");
        binding.rewrites(name);
        List<BoundQuery> operands =
                binding.eachApart(combined.operands(), operand -> SelectBinder.bind(binding, operand, outer));
        List<String> labels = Lists.map(operands.get(0).outputs(), Output::label);
        List<LogicalPlan.Project> branches =
                aligned(binding, combined.at(), name, Lists.map(operands, BoundQuery::plan), SetBinder::typeOfColumn);
        if (combined.operator() != SetOperator.UNION) {
            return compared(binding, combined, branches, labels, firstId);
        }
        Source union = union(binding, "union", branches, labels);
        return labelled(
                combined.all() ? union : new LogicalPlan.Distinct(union, union.columns()), union, labels, firstId);
    }

    static BoundQuery bind(Binding binding, QuerySyntax.Listed listed, NameScope outer) {
        int firstId = binding.nextId();
        binding.rewrites("VALUES");
        ExprBinder exprs = new ExprBinder(binding, outer, Clause.VALUES, new SelectState());
        List<LogicalPlan.Project> rows =
                Lists.map(listed.rows(), row -> new LogicalPlan.Project(new LogicalPlan.Values(), exprs.bindAll(row)));
        rows = aligned(binding, listed.at(), "VALUES", rows, column -> Typing.commonType("VALUES", column));
        List<String> labels = IntStream.range(0, rows.get(0).outputs().size())
                .mapToObj(i -> "col" + i)
                .toList();
        Source union = union(binding, "values", rows, labels);
        for (List<Syntax> row : listed.rows()) {
            for (int i = 0; i < row.size(); i++) {
                binding.parameters.expect(row.get(i), union.column(i).type());
            }
        }
        return labelled(union, union, labels, firstId);
    }

    /** As in DuckDB, anything beside a text becomes a text. */
    private static SqlType typeOfColumn(List<Expr> column) {
        return column.stream().anyMatch(each -> each.type().equals(SqlType.VARCHAR))
                ? SqlType.VARCHAR
                : Typing.commonType("A set operation", column);
    }

    /** Casts each column to one type. */
    private static List<LogicalPlan.Project> aligned(
            Binding binding,
            int at,
            String name,
            List<LogicalPlan.Project> queries,
            java.util.function.Function<List<Expr>, SqlType> typing) {
        int width = queries.get(0).outputs().size();
        for (LogicalPlan.Project query : queries) {
            if (query.outputs().size() != width) {
                throw binding.failure(
                        at,
                        SqlState.SYNTAX,
                        "The rows of " + name + " have " + width + " and "
                                + query.outputs().size() + " columns. Give them all the same number.");
            }
        }
        try {
            List<SqlType> types = IntStream.range(0, width)
                    .mapToObj(i -> typing.apply(columnOf(queries, i)))
                    .toList();
            return Lists.map(
                    queries,
                    query -> new LogicalPlan.Project(
                            query.input(),
                            IntStream.range(0, width)
                                    .mapToObj(i -> Typing.cast(query.outputs().get(i), types.get(i)))
                                    .toList()));
        } catch (Failure failure) {
            throw binding.place(failure, at);
        }
    }

    private static List<Expr> columnOf(List<LogicalPlan.Project> queries, int column) {
        return Lists.map(queries, query -> query.outputs().get(column));
    }

    private static Source union(
            Binding binding, String alias, List<LogicalPlan.Project> branches, List<String> labels) {
        List<Field> fields = new ArrayList<>();
        for (Expr output : branches.get(0).outputs()) {
            fields.add(new Field(fields.size() < labels.size() ? labels.get(fields.size()) : "", output.type(), ""));
        }
        Source union = new Source.Union(binding.newId(), alias, branches, fields, false);
        for (int i = 0; i < fields.size(); i++) {
            binding.parameters.zones.united(columnOf(branches, i), union.column(i));
        }
        return binding.sources.add(union);
    }

    private static BoundQuery compared(
            Binding binding,
            QuerySyntax.Combined combined,
            List<LogicalPlan.Project> branches,
            List<String> labels,
            int firstId) {
        boolean intersects = combined.operator() == SetOperator.INTERSECT;
        List<LogicalPlan.Project> marked = new ArrayList<>();
        for (LogicalPlan.Project branch : branches) {
            Expr mark = Typing.literal(intersects ? marked.size() : Math.min(1, marked.size()));
            marked.add(new LogicalPlan.Project(branch.input(), Lists.concat(branch.outputs(), List.of(mark))));
        }
        Source rows = union(binding, Names.fold(combined.operator().name()), marked, labels);
        int markColumn = labels.size();
        if (combined.all()) {
            LogicalPlan.Window copies = new LogicalPlan.Window(
                    binding.newId(),
                    rows,
                    rows.columns(),
                    List.of(),
                    List.of(WindowFunction.rowNumber(binding.countType)));
            rows = Source.Subquery.unnamed(
                    binding.newId(), new LogicalPlan.Project(copies, Lists.concat(rows.columns(), copies.columns())));
        }
        List<Expr> keys = new ArrayList<>(rows.columns());
        Expr mark = keys.remove(markColumn);
        Expr.Aggregate marks = intersects
                ? Expr.Aggregate.of(Function.COUNT, mark, true, SqlType.BIGINT)
                : Expr.Aggregate.of(Function.MAX, mark, false, mark.type());
        Source groups = binding.sources.add(
                Source.Subquery.unnamed(binding.newId(), new LogicalPlan.Aggregate(rows, keys, List.of(marks))));
        Expr kept = Typing.compare(
                Operator.EQUAL, groups.column(keys.size()), Typing.literal(intersects ? branches.size() : 0));
        return labelled(new LogicalPlan.Filter(groups, List.of(kept)), groups, labels, firstId);
    }

    private static BoundQuery labelled(LogicalPlan rows, Source table, List<String> labels, int firstId) {
        return new BoundQuery(
                rows,
                IntStream.range(0, labels.size())
                        .mapToObj(i -> new Output(labels.get(i), table.column(i)))
                        .toList(),
                firstId);
    }

    /** Returns the column that a sort key means in the words of one of the queries, or -1. */
    static int placeOf(Binding binding, Syntax key, QuerySyntax.Combined combined, NameScope outer) {
        for (QuerySyntax operand : combined.operands()) {
            int place = operand.select().from() instanceof QuerySyntax.Combined inner
                    ? placeOf(binding, key, inner, outer)
                    : placeOf(binding, key, operand, outer);
            if (place >= 0) {
                return place;
            }
        }
        return -1;
    }

    /** Selects the key once more, and looks for an equal output. */
    private static int placeOf(Binding binding, Syntax key, QuerySyntax operand, NameScope outer) {
        List<QuerySyntax.Item> items =
                Lists.concat(operand.select().items(), List.of(new QuerySyntax.Item(key, null, 0, 0)));
        QuerySyntax wider =
                new QuerySyntax(operand.at(), operand.with(), operand.select().withItems(items), List.of(), null, null);
        try {
            List<Expr> outputs = binding.aside(() -> SelectBinder.bind(binding, wider, outer))
                    .plan()
                    .outputs();
            return outputs.subList(0, outputs.size() - 1).indexOf(outputs.get(outputs.size() - 1));
        } catch (Failure failure) {
            if (!failure.state().isAboutTheSql()) {
                throw failure;
            }
            return -1;
        }
    }
}
