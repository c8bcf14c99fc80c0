package dev.leastwise.driver.planner;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Equality;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.Distinct;
import dev.leastwise.driver.plan.LogicalPlan.Join;
import dev.leastwise.driver.plan.LogicalPlan.Project;
import dev.leastwise.driver.plan.Nulls;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.engine.Operator;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Restates {@code a FULL JOIN b} as {@code keys LEFT JOIN a LEFT JOIN b}, from a table of the distinct keys of both. One
 * more key is 0 for the rows that can have a partner, and otherwise the number of their side.
 */
final class FullJoins {
    private static final Expr MATCHES = Typing.literal(0);

    /** The key of each join, by the values of which it is the COALESCE. Unlike that, it lies in one table. */
    private final Map<Set<Expr>, Expr> coalesced = new HashMap<>();

    private int unusedId;

    /** The join that was restated last, if it has only keys, so that a further FULL JOIN on them can share their table. */
    private @Nullable Star last;

    /** One side of a join, with its keys and then the further one. */
    private record Side(LogicalPlan rows, List<Expr> keys) {}

    private record Star(Source keys, List<Side> sides) {
        static Star of(int id, List<Side> sides) {
            Source all = Source.Union.of(
                    id, "", Lists.map(sides, side -> new Project(new Distinct(side.rows, side.keys), side.keys)));
            return new Star(
                    Source.Subquery.unnamed(id, new Project(new Distinct(all, all.columns()), all.columns())), sides);
        }

        LogicalPlan rows() {
            LogicalPlan rows = keys;
            for (Side side : sides) {
                rows = new Join(
                        Join.Kind.LEFT,
                        rows,
                        side.rows,
                        IntStream.range(0, side.keys.size())
                                .mapToObj(i -> new Equality(keys.column(i), side.keys.get(i), true).condition())
                                .toList());
            }
            return rows;
        }

        /** Returns some equalities in the order of the keys, or null unless they have just those on their left. */
        @Nullable
        List<Equality> matching(List<Equality> others) {
            List<Expr> own = keys.columns().subList(0, keys.fields().size() - 1);
            List<Expr> lefts = Lists.map(others, Equality::left);
            return lefts.size() == own.size() && lefts.containsAll(own)
                    ? Lists.map(own, key -> others.get(lefts.indexOf(key)))
                    : null;
        }
    }

    private FullJoins(int unusedId) {
        this.unusedId = unusedId;
    }

    /** Restates those of one block. One that has become another kind of join may have left its COALESCE behind. */
    static LogicalPlan in(LogicalPlan.Query query) {
        return hasOne(query) || Exprs.any(Plans.exprs(query), FullJoins::isCoalesce)
                ? new FullJoins(Plans.unusedId(query)).restate(query)
                : query;
    }

    private static boolean hasOne(LogicalPlan node) {
        return (node instanceof Join join && join.kind() == Join.Kind.FULL)
                || (!(node instanceof Source) && node.inputs().stream().anyMatch(FullJoins::hasOne));
    }

    private LogicalPlan restate(LogicalPlan plan) {
        LogicalPlan node = plan instanceof Source ? plan : plan.map(this::restate, this::withKeys);
        if (!(node instanceof Join join)) {
            return node;
        }
        List<Equality> keys = new ArrayList<>();
        List<Expr> others = new ArrayList<>();
        for (Expr condition : join.on()) {
            Equality key = Equality.between(
                    condition, side -> isOf(side, Plans.ids(join.left())), side -> isOf(side, Plans.ids(join.right())));
            if (key == null) {
                others.add(condition);
            } else {
                keys.add(key);
            }
        }
        if (join.kind() == Join.Kind.FULL) {
            return fromKeys(join, keys, others);
        }
        keys.forEach(key ->
                standsFor(List.of(key.left(), key.right()), join.kind().keepsRight() ? key.right() : key.left()));
        return node;
    }

    /** A value that is not NULL in padding, or a double with its sign of zero, may differ from the other side's. */
    private void standsFor(List<Expr> values, Expr both) {
        if (!Terms.isDouble(both) && values.stream().allMatch(side -> Nulls.spreadTo(side, Exprs.sources(side)))) {
            coalesced.put(Set.copyOf(values), both);
        }
    }

    private static boolean isCoalesce(Expr expr) {
        return expr instanceof Expr.Call call && call.function().equals("coalesce");
    }

    private Expr withKeys(Expr expr) {
        Expr inner = Exprs.mapOperands(expr, this::withKeys);
        List<Expr> operands = alternatives(inner);
        for (int count = operands.size(); count > 1; count--) {
            Expr key = coalesced.get(Set.copyOf(operands.subList(0, count)));
            if (key != null) {
                return count == operands.size()
                        ? key
                        : withKeys(inner.withOperands(
                                Lists.concat(List.of(key), operands.subList(count, operands.size()))));
            }
        }
        return inner;
    }

    /** Returns the operands of a COALESCE, with those of any inside it, or else the expression alone. */
    private static List<Expr> alternatives(Expr expr) {
        return isCoalesce(expr)
                ? expr.operands().stream()
                        .flatMap(operand -> alternatives(operand).stream())
                        .toList()
                : List.of(expr);
    }

    private LogicalPlan fromKeys(Join join, List<Equality> written, List<Expr> others) {
        boolean onlyKeys = others.isEmpty() && written.stream().noneMatch(Equality::nullSafe);
        Star before = onlyKeys && last != null && last.rows().equals(join.left()) ? last : null;
        List<Equality> shared = before == null ? null : before.matching(written);
        List<Equality> keys = shared == null ? written : shared;
        BitSet leftIds = Plans.ids(join.left());
        BitSet rightIds = Plans.ids(join.right());
        List<Expr> across = Lists.filter(others, condition -> !isOf(condition, leftIds) && !isOf(condition, rightIds));
        List<Side> sides = new ArrayList<>();
        if (before != null && shared != null) {
            sides.addAll(before.sides());
        } else {
            sides.add(new Side(
                    join.left(),
                    keysOf(
                            keys,
                            Equality::left,
                            across.isEmpty()
                                    ? Lists.filter(others, each -> isOf(each, leftIds))
                                    : hasPartner(join.right(), join.on()),
                            1)));
        }
        sides.add(new Side(
                join.right(),
                keysOf(
                        keys,
                        Equality::right,
                        across.isEmpty()
                                ? Lists.filter(others, each -> isOf(each, rightIds))
                                : hasPartner(join.left(), join.on()),
                        sides.size() + 1)));
        Star star = Star.of(before != null && shared != null ? before.keys().id() : unusedId++, sides);
        last = onlyKeys ? star : null;
        for (int i = 0; i < keys.size(); i++) {
            int key = i;
            // A shared table now also has the keys of rows in which the earlier sides are all NULL.
            coalesced.values().removeIf(star.keys().column(key)::equals);
            standsFor(
                    Lists.map(sides, side -> side.keys().get(key)), star.keys().column(key));
        }
        Expr alone = Typing.compare(Operator.NOT_EQUAL, star.keys().column(keys.size()), MATCHES);
        return across.isEmpty()
                ? star.rows()
                : new LogicalPlan.Filter(star.rows(), List.of(Typing.or(List.of(alone, Typing.and(across)))));
    }

    private static boolean isOf(Expr expr, BitSet ids) {
        return !Terms.isConstant(expr) && Exprs.readsOnly(expr, ids);
    }

    private static List<Expr> hasPartner(LogicalPlan otherSide, List<Expr> on) {
        LogicalPlan.RankedJoin rows = GatherJoins.gather(otherSide);
        return List.of(Padding.exists(rows.sources(), Lists.concat(rows.where(), on)));
    }

    private static List<Expr> keysOf(
            List<Equality> keys, Function<Equality, Expr> side, List<Expr> canMatch, int number) {
        List<Expr> conditions = new ArrayList<>(canMatch);
        Lists.filter(keys, key -> !key.nullSafe())
                .forEach(key -> conditions.add(Typing.not(Typing.isNull(side.apply(key)))));
        return Lists.concat(
                Lists.map(keys, side),
                List.of(Typing.caseWhen(List.of(Typing.and(conditions)), List.of(MATCHES), Typing.literal(number))));
    }
}
