package dev.leastwise.driver.execution;

import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Evidence;
import dev.leastwise.driver.execution.context.Findings;
import dev.leastwise.driver.execution.context.OpenRows;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.cursor.RowCursor;
import dev.leastwise.driver.execution.window.KeyedRows;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.Project;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Mapping;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.Terms;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The subqueries in a block that refer to nothing around them. Their values take their places before it is planned, and
 * their mappings those of the look-ups. */
public final class ConstantSubqueries {
    private final LogicalPlan.Query query;
    private final Map<Expr, Step<OpenRows>> steps = new LinkedHashMap<>();
    private final Set<LookupStep> lookups = new LinkedHashSet<>();

    /** A block with its subqueries, and how to choose its step once their values are in place. */
    record Using<T>(ConstantSubqueries subqueries, Function<LogicalPlan.Query, Step<T>> choose) implements Step<T> {
        @Override
        public Prepared<T> prepare(Context context) {
            Prepared<LogicalPlan.Query> resolved = subqueries.prepare(context);
            return Dependence.prepare(
                    resolved.findings(),
                    within -> choose.apply(
                                    within.hasRealRows() ? resolved.run() : subqueries.standIn(within.evidence()))
                            .prepare(within),
                    context);
        }
    }

    public ConstantSubqueries(LogicalPlan.Query query) {
        this.query = query;
        Plans.exprs(query).forEach(this::add);
    }

    /** Returns the step of a block, with these subqueries if it has any. */
    <T> Step<T> around(Function<LogicalPlan.Query, Step<T>> choose) {
        return steps.isEmpty() && lookups.isEmpty() ? choose.apply(query) : new Using<>(this, choose);
    }

    private void add(Expr expr) {
        if (expr instanceof Expr.Scalar scalar) {
            steps.computeIfAbsent(scalar, key -> RowStep.Independent.of(scalar.plan(), false));
        } else if (expr instanceof Expr.Exists exists && Terms.isConstant(exists)) {
            steps.computeIfAbsent(exists, key -> anyRow(exists.inline(0)));
        } else {
            expr.operands().forEach(this::add);
            if (expr instanceof Expr.Exists exists) {

                exists.inline(0).where().forEach(this::add);
            } else if (expr instanceof Expr.Lookup lookup) {
                lookups.add(stepOf(lookup));
            }
        }
    }

    private static LookupStep stepOf(Expr.Lookup lookup) {
        return new LookupStep(lookup.plan(), lookup.wanted(), lookup.operands().size());
    }

    /** Asking for the distinct empty tuple lets the engine eliminate every variable of a join. */
    private static Step<OpenRows> anyRow(RankedJoin join) {
        return RowStep.Independent.of(
                new Project(join.sources().size() > 1 ? join.withDistinct(List.of()) : join, List.of()), false);
    }

    /** Returns their findings, once admitted, and the block with their values. */
    public Prepared<LogicalPlan.Query> prepare(Context context) {
        Findings findings = Findings.NONE;
        Map<Expr, Prepared<OpenRows>> prepared = new HashMap<>();
        for (Map.Entry<Expr, Step<OpenRows>> each : steps.entrySet()) {
            Prepared<OpenRows> rows = each.getValue().prepare(context);
            prepared.put(each.getKey(), rows);
            findings = findings.and(rows.findings());
        }
        Map<LookupStep, Prepared<Mapping>> tables = new LinkedHashMap<>();
        for (LookupStep lookup : lookups) {
            tables.put(lookup, lookup.prepare(context));
            findings = findings.and(tables.get(lookup).findings());
        }
        return new Prepared<>(findings, () -> {
            Map<Expr, Expr> values = new HashMap<>();
            steps.keySet()
                    .forEach(subquery ->
                            values.put(subquery, value(subquery, Objects.requireNonNull(prepared.get(subquery)))));
            Map<LookupStep, Mapping> mappings = new HashMap<>();
            tables.forEach((lookup, table) -> mappings.put(lookup, table.run()));
            return replace(part -> part instanceof Expr.Lookup lookup
                    ? new Expr.Mapped(
                            Objects.requireNonNull(mappings.get(stepOf(lookup))),
                            lookup.wanted(),
                            lookup.operands(),
                            lookup.type())
                    : values.get(part));
        });
    }

    private static Expr value(Expr subquery, Prepared<OpenRows> prepared) {
        try (RowCursor cursor = prepared.run().cursor()) {
            boolean found = cursor.seek(0);
            if (subquery instanceof Expr.Exists) {
                return found ? Expr.Literal.TRUE : Expr.Literal.FALSE;
            }
            Object value = found ? cursor.cell(0).stored() : null;
            if (found && cursor.next()) {
                throw KeyedRows.severalRows();
            }
            return new Expr.Literal(value, subquery.type());
        }
    }

    /**
     * At their kindest, a false condition leaves nothing to do, as does an OR that one of them settles, and a positive
     * factor keeps a score's order.
     */
    private LogicalPlan.Query standIn(Evidence evidence) {
        return evidence == Evidence.HARSHEST_ROWS
                ? query
                : replace(part -> {
                    if (part instanceof Expr.Lookup || !Exprs.any(List.of(part), steps::containsKey)) {
                        return null;
                    }
                    return part.type().isNumber()
                            ? Typing.cast(Typing.number("0.5"), part.type())
                            : new Expr.Literal(null, part.type());
                });
    }

    private LogicalPlan.Query replace(Function<Expr, @Nullable Expr> values) {
        return (LogicalPlan.Query) Plans.mapBlock(query, source -> source, expr -> replace(expr, values));
    }

    private static Expr replace(Expr expr, Function<Expr, @Nullable Expr> values) {
        Expr value = expr instanceof Expr.Nested || expr instanceof Expr.Or ? values.apply(expr) : null;
        Expr changed = Exprs.mapOperands(value != null ? value : expr, operand -> replace(operand, values));
        return changed instanceof Expr.Exists exists
                ? new Expr.Exists(exists.plan().mapExprs(inner -> replace(inner, values)), exists.operands())
                : changed;
    }
}
