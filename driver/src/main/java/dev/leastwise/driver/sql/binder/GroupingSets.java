package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.sql.syntax.Syntax;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The keys of a GROUP BY, and the sets of them to group by. Several sets are a union with a branch for each. */
final class GroupingSets {
    private static final int MOST_SETS = 4096;
    private static final Set<String> CONSTRUCTS = Set.of("rollup", "cube", "grouping sets");

    private final Binding binding;
    private final int at;
    private final List<Expr> keys;
    private final List<List<Expr>> sets;

    /** The groups as a table, and what turns an expression over keys and aggregates into one over its columns. */
    record Grouped(Source table, UnaryOperator<Expr> toColumns) {}

    private GroupingSets(Binding binding, int at, List<Expr> keys, List<List<Expr>> sets) {
        this.binding = binding;
        this.at = at;
        this.keys = keys;
        this.sets = sets;
    }

    /** Returns a single set. A constant key matters only alone: without rows there is then no group. */
    static GroupingSets of(Binding binding, int at, List<Expr> written) {
        List<Expr> varying = Lists.filter(written, key -> !(key instanceof Expr.Literal));
        List<Expr> keys = Lists.distinct(varying.isEmpty() ? written : varying);
        return new GroupingSets(binding, at, keys, List.of(keys));
    }

    static boolean areSeveral(@Nullable List<Syntax> elements) {
        return elements != null && elements.stream().anyMatch(GroupingSets::isConstruct);
    }

    private static boolean isConstruct(Syntax element) {
        return element instanceof Syntax.Call call && CONSTRUCTS.contains(call.function());
    }

    /** Binds the elements of a GROUP BY, given how to bind one key. */
    static GroupingSets bind(Binding binding, int at, List<Syntax> elements, Function<Syntax, Expr> key) {
        Expansion expansion = new Expansion(binding, at, key);
        List<List<Expr>> sets = List.of(List.of());
        for (Syntax element : elements) {
            sets = expansion.product(sets, expansion.sets(element));
        }
        if (sets.size() == 1) {
            return of(binding, at, sets.get(0));
        }
        List<Expr> keys = sets.stream().flatMap(List::stream).distinct().toList();
        if (keys.stream().anyMatch(Expr.Literal.class::isInstance)) {
            throw binding.refuse(
                    at, "A constant key beside ROLLUP, CUBE or GROUPING SETS", "Select it in a subquery in FROM.");
        }
        return new GroupingSets(binding, at, keys, Lists.map(sets, Lists::distinct));
    }

    /** Lists the sets that the elements stand for. */
    private record Expansion(Binding binding, int at, Function<Syntax, Expr> key) {
        List<List<Expr>> sets(Syntax element) {
            if (!isConstruct(element)) {
                return List.of(set(element));
            }
            Syntax.Call call = (Syntax.Call) element;
            binding.rewrites(call.function().toUpperCase(Locale.ROOT));
            List<List<Expr>> sets = call.function().equals("grouping sets") ? List.of() : List.of(List.of());
            for (Syntax argument : call.arguments()) {
                sets = switch (call.function()) {
                    case "rollup" -> Lists.concat(product(sets.subList(0, 1), List.of(set(argument))), sets);
                    case "cube" -> product(sets, List.of(set(argument), List.of()));
                    default -> Lists.concat(sets, sets(argument));
                };
            }
            return sets;
        }

        private List<Expr> set(Syntax element) {
            return Lists.map(element instanceof Syntax.Row row ? row.values() : List.of(element), key);
        }

        List<List<Expr>> product(List<List<Expr>> left, List<List<Expr>> right) {
            if ((long) left.size() * right.size() > MOST_SETS) {
                throw binding.failure(
                        at,
                        SqlState.LIMIT_EXCEEDED,
                        "A GROUP BY may have " + MOST_SETS + " sets of keys at most. Split the query.");
            }
            return left.stream()
                    .flatMap(first -> right.stream().map(second -> Lists.<Expr>concat(first, second)))
                    .toList();
        }
    }

    List<Expr> keys() {
        return keys;
    }

    /** Groups some rows, with the aggregates that some expressions read. */
    Grouped apply(LogicalPlan rows, List<Expr> readers) {
        List<Expr.Aggregate> aggregates = List.copyOf(Exprs.find(readers, Expr.Aggregate.class));
        List<Expr.GroupingId> ids = List.copyOf(Exprs.find(readers, Expr.GroupingId.class));
        int id = binding.newId();
        if (sets.size() == 1) {
            LogicalPlan.Aggregate grouping = new LogicalPlan.Aggregate(rows, keys, aggregates);
            UnaryOperator<Expr> outward = Source.Subquery.unnamed(id, grouping).outward();
            return new Grouped(
                    Source.Subquery.unnamed(id, binding.sources.unveil(grouping)),
                    ids.isEmpty()
                            ? outward
                            : expr -> outward.apply(Exprs.replace(
                                    expr, part -> part instanceof Expr.GroupingId each ? valueOf(each, keys) : null)));
        }
        Plans.sources(rows).forEach(binding.sources::copy);
        List<Expr> columns = Lists.concat(keys, Lists.concat(aggregates, ids));
        Source union = binding.sources.add(Source.Union.of(
                id, "", Lists.map(sets, set -> branch(id, new LogicalPlan.Aggregate(rows, set, aggregates), ids))));
        return new Grouped(
                union,
                expr -> Exprs.replace(
                        expr, part -> columns.contains(part) ? union.column(columns.indexOf(part)) : null));
    }

    private LogicalPlan.Project branch(int id, LogicalPlan.Aggregate grouping, List<Expr.GroupingId> ids) {
        Plans.exprs(grouping).forEach(expr -> binding.repeat(expr, at));
        Source groups = Source.Subquery.unnamed(id, binding.sources.unveil(grouping));
        List<Expr> set = grouping.keys();
        List<Expr> outputs = new ArrayList<>(Lists.map(
                keys, key -> set.contains(key) ? groups.column(set.indexOf(key)) : new Expr.Literal(null, key.type())));
        outputs.addAll(groups.columns().subList(set.size(), groups.fields().size()));
        outputs.addAll(Lists.map(ids, each -> valueOf(each, set)));
        return new LogicalPlan.Project(groups, outputs);
    }

    /** Returns a bit for each operand, the last one lowest, which is set if the rows are not grouped by it. */
    private Expr valueOf(Expr.GroupingId id, List<Expr> set) {
        if (!keys.containsAll(id.operands())
                || id.operands().isEmpty()
                || id.operands().size() >= Long.SIZE) {
            throw binding.failure(
                    at,
                    SqlState.GROUPING,
                    "GROUPING takes from 1 to 63 keys of the GROUP BY, as they are written there.");
        }
        long bits = 0;
        for (Expr operand : id.operands()) {
            bits = 2 * bits + (set.contains(operand) ? 0 : 1);
        }
        return Typing.literal(bits);
    }
}
