package dev.leastwise.driver.execution;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.OpenRows;
import dev.leastwise.driver.execution.cursor.Positions;
import dev.leastwise.driver.execution.cursor.RowCursor;
import dev.leastwise.driver.execution.cursor.Span;
import dev.leastwise.driver.execution.ranked.JoinView;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.ScoreTerms;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Operator;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A condition that says where in the order to start, such as {@code score < ? OR (score = ? AND id > ?)}. It compares
 * each sort key with one constant, and looks at a later key only where the earlier ones are settled. So it keeps whole
 * stretches of the order, whose ends are found by jumps, and every page shares one index.
 */
final class Keyset {
    /** Where a key lies, beside its constant. */
    private enum Region {
        BELOW,
        AT,
        ABOVE,
        NULL
    }

    /** The rows whose first keys lie in these regions. They are consecutive. */
    private record Stretch(List<Region> regions, boolean kept) {}

    private final List<OrderKey> order;
    private final Map<Expr, Expr.Literal> constants = new HashMap<>();
    private final List<Stretch> stretches = new ArrayList<>();

    private Keyset(List<OrderKey> order) {
        this.order = order;
    }

    /** Returns the step for a join that has such a condition, or else null. */
    static @Nullable Step<OpenRows> plan(RankedJoin join, List<Expr> outputs, boolean whole) {
        List<Expr> keys = OrderKey.exprs(join.order());
        if (keys.size() < 2 || join.distinct() != null || keys.stream().anyMatch(key -> ScoreTerms.of(key) == null)) {
            return null;
        }
        Keyset keyset = new Keyset(join.order());
        List<Expr> taken = new ArrayList<>();
        for (Expr condition : join.where()) {
            // Within one table of a join, a filter serves it before the index is built.
            if (condition instanceof Expr.Or
                    && (join.sources().size() == 1 || !Terms.isTerm(condition))
                    && !Terms.isFunctionOf(condition, keys.subList(0, 1))
                    && keyset.learn(condition)) {
                taken.add(condition);
            }
        }
        if (taken.isEmpty()) {
            return null;
        }
        taken.addAll(Lists.filter(join.where(), condition -> !taken.contains(condition) && keyset.isKnown(condition)));
        List<Expr> rest = Lists.filter(join.where(), condition -> !taken.contains(condition));
        // A condition across tables may be tested only as rows are read, too late to fall back if it fails.
        if (rest.stream().anyMatch(condition -> !Terms.isTerm(condition) && Exprs.canFail(condition))
                || !keyset.split(Typing.and(taken), List.of())) {
            return null;
        }
        List<Expr> where = Lists.concat(rest, keyset.rangeOfFirstKey());
        Step<OpenRows> rows = PhysicalPlanner.fromTables(join.withWhere(where), Lists.concat(outputs, keys), whole);
        return new RowStep.Seek(
                rows,
                cursor -> keyset.spans(cursor, outputs.size()),
                () -> PhysicalPlanner.fromTables(join, outputs, whole));
    }

    /** Takes the constants of a condition, unless it does anything but compare keys with one constant each. */
    private boolean learn(Expr condition) {
        Map<Expr, Expr.Literal> known = new HashMap<>(constants);
        Exprs.find(List.of(condition), Expr.Compare.class).forEach(compare -> {
            Expr.Compare test = compare.withConstantLast();
            if (test.right() instanceof Expr.Literal constant && constant.value() != null && keyOf(test.left()) >= 0) {
                constants.putIfAbsent(test.left(), constant);
            }
        });
        if (isKnown(condition)) {
            return true;
        }
        constants.keySet().retainAll(known.keySet());
        return false;
    }

    private boolean isKnown(Expr condition) {
        if (condition instanceof Expr.Compare compare) {
            Expr.Compare test = compare.withConstantLast();
            return test.right().equals(constants.get(test.left()));
        } else if (condition instanceof Expr.IsNull test) {
            return keyOf(test.operand()) >= 0;
        }
        return (condition instanceof Expr.And || condition instanceof Expr.Or || condition instanceof Expr.Not)
                && condition.operands().stream().allMatch(this::isKnown);
    }

    private int keyOf(Expr expr) {
        return OrderKey.exprs(order).indexOf(expr);
    }

    /** Returns the regions of a key in the order of the rows. One without a constant lies all ABOVE. */
    private List<Region> regions(OrderKey key) {
        List<Region> values = !constants.containsKey(key.expr())
                ? List.of(Region.ABOVE)
                : key.descending()
                        ? List.of(Region.ABOVE, Region.AT, Region.BELOW)
                        : List.of(Region.BELOW, Region.AT, Region.ABOVE);
        return key.nullsFirst()
                ? Lists.concat(List.of(Region.NULL), values)
                : Lists.concat(values, List.of(Region.NULL));
    }

    /** Lists the stretches within some regions. Returns false if the condition cuts through one. */
    private boolean split(Expr condition, List<Region> settled) {
        if (condition instanceof Expr.Literal) {
            return stretches.add(new Stretch(settled, condition.equals(Expr.Literal.TRUE)));
        } else if (settled.contains(Region.BELOW) || settled.contains(Region.ABOVE)) {
            return false;
        }
        OrderKey key = order.get(settled.size());
        return regions(key).stream()
                .allMatch(
                        region -> split(given(condition, key.expr(), region), Lists.concat(settled, List.of(region))));
    }

    /** Returns what is left of a condition once a key is known to lie in a region. */
    private static Expr given(Expr condition, Expr key, Region region) {
        if (condition instanceof Expr.Compare compare) {
            Expr.Compare test = compare.withConstantLast();
            if (!test.left().equals(key)) {
                return condition;
            }
            return region == Region.NULL
                    ? new Expr.Literal(null, SqlType.BOOLEAN)
                    : truth(test.operator().holds(region.compareTo(Region.AT)));
        } else if (condition instanceof Expr.IsNull test) {
            return test.operand().equals(key) ? truth(region == Region.NULL) : condition;
        }
        List<Expr> operands = Lists.map(condition.operands(), operand -> given(operand, key, region));
        if (condition instanceof Expr.Not) {
            return Typing.not(operands.get(0));
        }
        return condition instanceof Expr.And
                ? Typing.and(operands)
                : condition instanceof Expr.Or ? Typing.or(operands) : condition;
    }

    private static Expr truth(boolean holds) {
        return holds ? Expr.Literal.TRUE : Expr.Literal.FALSE;
    }

    /**
     * Returns a condition on the first key that drops the stretches on one side of its constant, if none there is kept. The
     * index has that as a view, so that the search need not leave one tie.
     */
    private List<Expr> rangeOfFirstKey() {
        Expr key = order.get(0).expr();
        Set<Region> kept = EnumSet.noneOf(Region.class);
        stretches.stream()
                .filter(Stretch::kept)
                .forEach(stretch -> kept.add(stretch.regions().get(0)));
        Expr.Literal constant = constants.get(key);
        if (constant == null || (kept.contains(Region.BELOW) && kept.contains(Region.ABOVE))) {
            return List.of();
        }
        boolean below = kept.contains(Region.BELOW);
        Expr range = new Expr.Compare(below ? Operator.LESS_OR_EQUAL : Operator.GREATER_OR_EQUAL, key, constant);
        range = kept.contains(Region.NULL) ? new Expr.Or(List.of(range, new Expr.IsNull(key))) : range;
        if (!JoinView.isSlice(range, key)) {
            return List.of();
        }
        stretches.removeIf(stretch -> stretch.regions().get(0) == (below ? Region.ABOVE : Region.BELOW)
                || (stretch.regions().get(0) == Region.NULL && !kept.contains(Region.NULL)));
        return List.of(range);
    }

    /** Returns the positions that are kept, in a cursor whose columns from {@code firstKey} on are the keys. */
    private List<Span> spans(RowCursor cursor, int firstKey) {
        List<Span> spans = new ArrayList<>();
        BigInteger from = BigInteger.ZERO;
        for (int i = 0; i < stretches.size(); i++) {
            boolean last = i + 1 == stretches.size();
            if (last || stretches.get(i + 1).kept() != stretches.get(i).kept()) {
                BigInteger to = last ? null : firstAfter(i, from, cursor, firstKey);
                if (stretches.get(i).kept() && !from.equals(to)) {
                    spans.add(new Span(from, to));
                }
                from = to == null ? from : to;
            }
        }
        return spans;
    }

    /** Returns the first position past a stretch. */
    private BigInteger firstAfter(int stretch, BigInteger from, RowCursor cursor, int firstKey) {
        return from.add(Positions.countWhile(
                distance -> cursor.seek(from.add(distance)) && stretchOf(cursor, firstKey) <= stretch));
    }

    private int stretchOf(RowCursor cursor, int firstKey) {
        List<Region> regions = new ArrayList<>();
        for (int i = 0; i < order.size(); i++) {
            Expr key = order.get(i).expr();
            Expr.Literal value = new Expr.Literal(cursor.cell(firstKey + i).stored(), key.type());
            regions.add(value.value() == null ? Region.NULL : regionOf(value, constants.get(key)));
        }
        int stretch = 0;
        while (!regions.subList(0, stretches.get(stretch).regions().size())
                .equals(stretches.get(stretch).regions())) {
            stretch++;
        }
        return stretch;
    }

    private static Region regionOf(Expr value, @Nullable Expr constant) {
        if (constant == null
                || Typing.compare(Operator.GREATER, value, constant).equals(Expr.Literal.TRUE)) {
            return Region.ABOVE;
        }
        return Typing.compare(Operator.LESS, value, constant).equals(Expr.Literal.TRUE) ? Region.BELOW : Region.AT;
    }
}
