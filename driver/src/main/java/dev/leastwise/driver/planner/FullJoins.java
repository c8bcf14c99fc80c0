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
import java.util.stream.Stream;

/**
 * Restates {@code a FULL JOIN b} as {@code keys LEFT JOIN a LEFT JOIN b}, from a table of the distinct keys of both. One
 * more key is 0 for the rows that can have a partner, and otherwise the number of their side.
 */
final class FullJoins {
    private static final Expr MATCHES = Typing.literal(0);

    /** The key of each join, by the two values of which it is the COALESCE. Unlike that, it lies in one table. */
    private final Map<Set<Expr>, Expr> coalesced = new HashMap<>();
    private int unusedId;

    private FullJoins(int unusedId) {
        this.unusedId = unusedId;
    }

    /** Restates those of one block. One that has become another kind of join may have left its COALESCE behind. */
    static LogicalPlan in(LogicalPlan.Query query) {
        return hasOne(query) || Exprs.any(Plans.exprs(query), FullJoins::isCoalesce) ? new FullJoins(Plans.unusedId(query)).restate(query) : query;
    }

    private static boolean hasOne(LogicalPlan node) {
        return (node instanceof Join join && join.kind() == Join.Kind.FULL) || (!(node instanceof Source) && node.inputs().stream().anyMatch(FullJoins::hasOne));
    }

    private LogicalPlan restate(LogicalPlan plan) {
        LogicalPlan node = plan instanceof Source ? plan : plan.map(this::restate, this::withKeys);
        if (!(node instanceof Join join)) { return node; }
List<Equality> keys = new ArrayList<>();
List<Expr> others = new ArrayList<>();
for (Expr condition : join.on()) {
    Equality key = Equality.between(condition, side -> isOf(side, Plans.ids(join.left())), side -> isOf(side, Plans.ids(join.right())));
    if (key == null) { others.add(condition); } else { keys.add(key); }
}
if (join.kind() == Join.Kind.FULL) { return fromKeys(join, keys, others); }
keys.forEach(key -> standsFor(key, join.kind().keepsRight() ? key.right() : key.left()));
return node;
}

/** A value that is not NULL in padding, or a double with its sign of zero, may differ from the other side's. */
private void standsFor(Equality key, Expr both) {
    if (!Terms.isDouble(both) && Stream.of(key.left(), key.right()).allMatch(side -> Nulls.spreadTo(side, Exprs.sources(side)))) {
        coalesced.put(Set.of(key.left(), key.right()), both);
    }
}

private static boolean isCoalesce(Expr expr) {
    return expr instanceof Expr.Call call && call.function().equals("coalesce");
}

    private Expr withKeys(Expr expr) {
        Expr inner = Exprs.mapOperands(expr, this::withKeys);
        while (isCoalesce(inner)) { List<Expr> operands = inner.operands();
            Expr key = coalesced.get(Set.copyOf(operands.subList(0, 2)));
            if (key == null) {
                break;
            }
            inner = operands.size() == 2 ? key : inner.withOperands(Lists.concat(List.of(key), operands.subList(2, operands.size())));
        }
        return inner;
    }

    private LogicalPlan fromKeys(Join join, List<Equality> keys, List<Expr> others) {
BitSet leftIds = Plans.ids(join.left());
BitSet rightIds = Plans.ids(join.right());
List<Expr> across = Lists.filter(others, condition -> !isOf(condition, leftIds) && !isOf(condition, rightIds));
        List<Expr> left = keysOf(keys, Equality::left, across.isEmpty() ? Lists.filter(others, each -> isOf(each, leftIds)) : hasPartner(join.right(), join.on()), 1);
        List<Expr> right = keysOf(keys, Equality::right, across.isEmpty() ? Lists.filter(others, each -> isOf(each, rightIds)) : hasPartner(join.left(), join.on()), 2);
        Source both = Source.Union.of(unusedId++, "", List.of(new Project(new Distinct(join.left(), left), left), new Project(new Distinct(join.right(), right), right)));
        Source all = Source.Subquery.unnamed(unusedId++, new Project(new Distinct(both, both.columns()), both.columns()));
        for (int i = 0; i < keys.size(); i++) {
            standsFor(keys.get(i), all.column(i));
        }
        LogicalPlan rows = new Join(Join.Kind.LEFT, new Join(Join.Kind.LEFT, all, join.left(), matching(all, left)), join.right(), matching(all, right));
        Expr alone = Typing.compare(Operator.NOT_EQUAL, all.column(keys.size()), MATCHES);
        return across.isEmpty() ? rows : new LogicalPlan.Filter(rows, List.of(Typing.or(List.of(alone, Typing.and(across)))));
    }

    private static boolean isOf(Expr expr, BitSet ids) {
        return !Terms.isConstant(expr) && Exprs.readsOnly(expr, ids);
    }

    private static List<Expr> hasPartner(LogicalPlan otherSide, List<Expr> on) {
        LogicalPlan.RankedJoin rows = GatherJoins.gather(otherSide);
        return List.of(Padding.exists(rows.sources(), Lists.concat(rows.where(), on)));
    }

    private static List<Expr> keysOf(List<Equality> keys, Function<Equality, Expr> side, List<Expr> canMatch, int number) {
        List<Expr> conditions = new ArrayList<>(canMatch);
        Lists.filter(keys, key -> !key.nullSafe()).forEach(key -> conditions.add(Typing.not(Typing.isNull(side.apply(key)))));
        return Lists.concat(Lists.map(keys, side), List.of(Typing.caseWhen(List.of(Typing.and(conditions)), List.of(MATCHES), Typing.literal(number))));
    }

    private static List<Expr> matching(Source all, List<Expr> keys) {
        return IntStream.range(0, keys.size()).mapToObj(i -> new Equality(all.column(i), keys.get(i), true).condition()).toList();
    }
}
