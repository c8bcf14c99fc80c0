package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Equality;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.Aggregate;
import dev.leastwise.driver.plan.LogicalPlan.Distinct;
import dev.leastwise.driver.plan.LogicalPlan.Filter;
import dev.leastwise.driver.plan.LogicalPlan.Limit;
import dev.leastwise.driver.plan.LogicalPlan.Project;
import dev.leastwise.driver.plan.LogicalPlan.Sort;
import dev.leastwise.driver.plan.LogicalPlan.Window;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.driver.plan.Wanted;
import dev.leastwise.driver.plan.WindowFunction;
import dev.leastwise.driver.planner.QueryPlanner;
import dev.leastwise.engine.Operator;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Restates a subquery that reads the query around it as one that runs once, for all outer rows together. It gains keys,
 * which its groups, windows and pages keep apart, and by which an outer row then finds its own rows.
 *
 * <p>The inner side of an equality with an outer value is such a key. Any other outer column is joined in, as a table of
 * all the values that it can have.
 */
final class Decorrelation {
    private final Binding binding;
    private final int at;
    private final BoundQuery query;

    /** What an outer row's keys are, and the keys so far, over the columns of the node that was restated last. */
    private final List<Expr> operands = new ArrayList<>();

    private List<Expr> keys = new ArrayList<>();

    /** The columns that have taken the places of others. */
    private final Map<Expr, Expr> moved = new HashMap<>();

    private final LogicalPlan rows;

    /** HAVING, if there is just one group. That has its aggregates even where no row has the keys. */
    private final @Nullable List<Expr> having;

    Decorrelation(Binding binding, int at, BoundQuery query) {
        this.binding = binding;
        this.at = at;
        this.query = query;
        LogicalPlan top = query.rows();
        while (top instanceof Sort
                || top instanceof Distinct
                || (top instanceof Limit page
                        && page.offset().signum() == 0
                        && !BigInteger.ZERO.equals(page.count()))) {
            top = top.inputs().get(0);
        }
        LogicalPlan table = top instanceof Filter filter ? filter.input() : top;
        Aggregate grouping = groupingOf(table);
        boolean oneGroup = grouping != null && grouping.keys().isEmpty();
        this.having = oneGroup ? top.exprs() : null;
        this.rows = oneGroup ? restate(table, List.of(), true) : restate(query.rows(), List.of(), false);
        if (Plans.readsOutside(rows)) {
            throw binding.refuseCorrelation(at);
        }
    }

    /** Returns the value of the subquery's one output. What can fail in it is evaluated only for the rows that ask. */
    Expr scalar() {
        if (having == null) {
            return ofOneRow();
        }
        UnaryOperator<Expr> outside = ofOneGroup();
        return Typing.caseWhen(
                List.of(outside.apply(Typing.and(having))),
                List.of(outside.apply(query.outputs().get(0).expr())),
                Expr.Literal.NULL);
    }

    /** Returns what turns an expression over the one group into one that the outer query can evaluate. */
    private UnaryOperator<Expr> ofOneGroup() {
        Source.Subquery groups = (Source.Subquery) rows;
        Project plan = QueryPlanner.plan(new Project(groups, groups.columns()));
        return expr -> Exprs.replace(expr, part -> {
            if (!(part instanceof Expr.ColumnRef ref && ref.source() == groups.id())) {
                return null;
            }
            int column = keys.size() + ref.column();
            boolean counts =
                    ((Expr.Aggregate) groups.query().outputs().get(column)).function() == Expr.Aggregate.Function.COUNT;
            return lookup(
                    plan,
                    column,
                    Constants.evaluate(Typing.cast(counts ? Typing.literal(0) : Expr.Literal.NULL, part.type())));
        });
    }

    private Expr ofOneRow() {
        Expr output = restated(query.outputs().get(0));
        List<Expr> parts = Exprs.largestParts(
                List.of(output), part -> !readsOuter(part) && (!Exprs.canFail(part) || hasDistinct(rows)));
        List<Expr> columns = Lists.concat(keys, Lists.concat(parts, List.of(Expr.Literal.TRUE)));
        Project plan = QueryPlanner.plan(new Project(rows, columns));
        Expr value = Exprs.replace(
                output,
                part -> parts.contains(part)
                        ? lookup(plan, keys.size() + parts.indexOf(part), new Expr.Literal(null, part.type()))
                        : null);
        return parts.contains(output)
                ? value
                : Typing.caseWhen(
                        List.of(lookup(plan, columns.size() - 1, Expr.Literal.FALSE)),
                        List.of(value),
                        Expr.Literal.NULL);
    }

    /** An output goes on reading the outer query itself, unless it is a key of DISTINCT. */
    private Expr restated(Output output) {
        return Exprs.replace(output.expr(), part -> isOuter(part) && !hasDistinct(rows) ? part : moved.get(part));
    }

    private static boolean hasDistinct(LogicalPlan node) {
        return node instanceof Distinct || (node instanceof LogicalPlan.Unary clause && hasDistinct(clause.input()));
    }

    private Expr lookup(Project plan, int column, Expr.Literal missing) {
        return binding.repeat(
                new Expr.Lookup(plan, new Wanted.Value(column, missing), List.copyOf(operands), missing.type()), at);
    }

    /** Returns the subquery as a table with a plain filter by the keys, for a reader that minds neither order nor repeats. */
    BoundQuery asFilteredTable() {
        if (having != null) {
            UnaryOperator<Expr> outside = ofOneGroup();
            return new BoundQuery(
                    Filter.of(new LogicalPlan.Values(), Lists.map(having, outside)),
                    Lists.map(query.outputs(), output -> new Output("", outside.apply(output.expr()))),
                    query.firstId());
        }
        List<Expr> outputs = Lists.map(query.outputs(), this::restated);
        List<Expr> parts = Exprs.largestParts(outputs, part -> !readsOuter(part));
        Source.Subquery table = Source.Subquery.unnamed(binding.newId(), new Project(rows, Lists.concat(keys, parts)));
        List<Expr> matching = IntStream.range(0, keys.size())
                .mapToObj(i -> new Equality(table.column(i), operands.get(i), true).condition())
                .toList();
        return new BoundQuery(
                Filter.of(table, matching),
                Lists.map(outputs, output -> new Output("", table.outward().apply(output))),
                query.firstId());
    }

    /** Takes the expressions of the nodes above. */
    private LogicalPlan restate(LogicalPlan node, List<Expr> above, boolean mayBeOneGroup) {
        Aggregate grouping = groupingOf(node);
        if (grouping != null) {
            return grouped((Source) node, grouping, above, mayBeOneGroup);
        } else if (node instanceof Limit page) {
            return paged(page, above);
        } else if (node instanceof Sort sort) {
            return restate(sort.input(), above, false);
        } else if (!isAboveWhere(node)) {
            return keyed(node, above);
        }
        LogicalPlan.Unary clause = (LogicalPlan.Unary) node;
        LogicalPlan input = restate(clause.input(), Lists.concat(above, clause.exprs()), false);
        LogicalPlan restated = clause.map(below -> input, this::move);
        if (restated instanceof Window window) {
            return new Window(
                    window.id(),
                    input,
                    Lists.distinct(Lists.concat(keys, window.partition())),
                    window.order(),
                    window.functions());
        }
        return restated instanceof Distinct distinct
                ? new Distinct(input, Lists.concat(keys, distinct.keys()))
                : restated;
    }

    private static boolean isAboveWhere(LogicalPlan node) {
        return node instanceof Filter filter
                ? isAboveWhere(filter.input())
                : node instanceof Window || node instanceof Distinct || groupingOf(node) != null;
    }

    private static @Nullable Aggregate groupingOf(LogicalPlan node) {
        return node instanceof Source.Subquery groups && groups.query() instanceof Aggregate grouping ? grouping : null;
    }

    private LogicalPlan grouped(Source groups, Aggregate grouping, List<Expr> above, boolean mayBeOneGroup) {
        if (grouping.keys().isEmpty() && !mayBeOneGroup) {
            throw binding.refuse(
                    at,
                    "A correlated subquery with a window or an OFFSET over its one group",
                    "Remove that, since there is only one row.");
        } else if (grouping.aggregates().stream()
                .anyMatch(each -> readsOuter(each) && Exprs.sources(each).nextSetBit(query.firstId()) < 0)) {
            throw binding.refuse(
                    at, "An aggregate of the outer query inside a subquery", "Compute it in a subquery in FROM.");
        }
        // Above the groups an outer column must be a key, so it is grouped by as well.
        List<Expr> outer = Lists.filter(Exprs.find(above, Expr.ColumnRef.class), this::isOuter);
        LogicalPlan input = restate(grouping.input(), Lists.concat(outer, grouping.exprs()), false);
        Aggregate restated = grouping.map(below -> input, this::move);
        Source.Subquery wider = Source.Subquery.unnamed(
                groups.id(), new Aggregate(input, Lists.concat(keys, restated.keys()), restated.aggregates()));
        moved.replaceAll((column, key) -> wider.outward().apply(key));
        for (int i = 0; i < groups.fields().size(); i++) {
            moved.put(groups.column(i), wider.column(keys.size() + i));
        }
        keys = wider.columns().subList(0, keys.size());
        return wider;
    }

    private LogicalPlan paged(Limit page, List<Expr> above) {
        List<OrderKey> order = page.input() instanceof Sort sort ? sort.order() : List.of();
        if (Exprs.any(OrderKey.exprs(order), Expr.Random.class::isInstance)) {
            throw binding.refuse(
                    at,
                    "ORDER BY random() in a correlated subquery",
                    "Join the tables, and use QUALIFY ROW_NUMBER() OVER (PARTITION BY ... ORDER BY random()) = 1.");
        }
        LogicalPlan input = restate(page.input(), Lists.concat(above, OrderKey.exprs(order)), false);
        Window numbered = new Window(
                binding.newId(),
                input,
                Lists.distinct(keys),
                OrderKey.map(order, this::move),
                List.of(WindowFunction.rowNumber(binding.countType)));
        List<Expr> kept = new ArrayList<>(
                List.of(Typing.compare(Operator.GREATER, numbered.column(0), Typing.literal(page.offset()))));
        if (page.count() != null) {
            kept.add(Typing.compare(
                    Operator.LESS_OR_EQUAL,
                    numbered.column(0),
                    Typing.literal(page.offset().add(page.count()))));
        }
        return new Filter(numbered, kept);
    }

    /** Finds the keys in FROM and WHERE. */
    private LogicalPlan keyed(LogicalPlan node, List<Expr> above) {
        List<Expr> where = node instanceof Filter filter ? filter.conditions() : List.of();
        LogicalPlan from = node instanceof Filter filter ? filter.input() : node;
        List<Expr> others = Lists.concat(
                Lists.concat(above, Plans.exprs(from)), Lists.filter(where, condition -> keyIn(condition) == null));
        BitSet joined = new BitSet();
        Lists.filter(Exprs.find(others, Expr.ColumnRef.class), this::isOuter)
                .forEach(column -> joined.or(Exprs.sources(column)));
        List<Expr> kept = new ArrayList<>();
        for (Expr condition : where) {
            Equality key = keyIn(condition);
            if (key == null || Exprs.readsOnly(key.right(), joined)) {
                kept.add(condition);
            } else {
                keys.add(key.left());
                operands.add(key.right());
                kept.addAll(key.nullSafe() ? List.of() : List.of(Typing.not(Typing.isNull(key.left()))));
            }
        }
        List<Expr> read = Lists.concat(others, kept);
        for (int id : joined.stream().toArray()) {
            Source values = valuesOf(id, read);
            from = new LogicalPlan.Join(LogicalPlan.Join.Kind.INNER, values, from, List.of());
        }
        return Plans.mapBlock(Filter.of(from, kept), source -> source, this::move);
    }

    /** Returns an equality of an inner value, on its left, with an outer one, or else null. */
    private @Nullable Equality keyIn(Expr condition) {
        return Equality.between(
                condition,
                inner -> !readsOuter(inner) && !Terms.isConstant(inner),
                outer -> readsOuter(outer) && Exprs.sources(outer).nextSetBit(query.firstId()) < 0);
    }

    /** Returns the distinct values of the columns of one outer table, among them the NULLs of an outer join. */
    private Source valuesOf(int id, List<Expr> readers) {
        Source table = binding.sources.withId(id);
        if (table == null
                || Exprs.any(
                        readers,
                        part -> (part instanceof Expr.Aggregate || part instanceof Expr.Windowed)
                                && readsOuter(part))) {
            throw binding.refuse(
                    at,
                    "A subquery that reads a group or a window of the outer query other than by an equality",
                    "Put the outer query in FROM first.");
        }
        binding.sources.copy(table);
        List<Expr> columns = new ArrayList<>(
                Lists.filter(Exprs.find(readers, Expr.ColumnRef.class), column -> column.source() == id));
        if (Terms.showSignOfZero(readers)) {
            Lists.filter(columns, Terms::isDouble)
                    .forEach(column -> columns.add(Typing.call("/", List.of(Typing.literal(1.0), column))));
        }
        Project nulls = new Project(
                new LogicalPlan.Values(), Lists.map(columns, column -> new Expr.Literal(null, column.type())));
        Source all = Source.Union.of(binding.newId(), "", List.of(new Project(table, columns), nulls));
        Source values = new Source.Subquery(
                binding.newId(),
                table.alias(),
                new Project(new Distinct(all, all.columns()), all.columns()),
                all.fields(),
                false);
        for (int i = 0; i < columns.size(); i++) {
            keys.add(values.column(i));
            operands.add(columns.get(i));
            moved.put(columns.get(i), values.column(i));
        }
        binding.tuplesJoined += columns.size() > 1 ? 1 : 0;
        return values;
    }

    private Expr move(Expr expr) {
        return Exprs.replace(expr, moved::get);
    }

    private boolean isOuter(Expr part) {
        return part instanceof Expr.ColumnRef ref && ref.source() < query.firstId();
    }

    private boolean readsOuter(Expr expr) {
        return Exprs.any(List.of(expr), this::isOuter);
    }
}
