package dev.leastwise.driver.planner;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.plan.Equality;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan.Project;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Nulls;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.driver.type.SqlType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Makes a LEFT JOIN an inner one. The right table gets a row of NULLs for each key of the left side that finds no row in it,
 * and the keys then match NULL too. They stay the same variables, so a star stays a star, and LEAST skips the NULLs.
 *
 * <p>A condition on the left table is one more key, which only TRUE matches. With any other condition every key gets a row
 * of NULLs, and an OR chooses between the partners and that row.
 */
final class Padding {
    /** Padding a padded table repeats it, so the plan can grow by a factor with each join. */
    private static final int MOST_TERMS = 2_000_000;

    private final RankedJoin left;
    private final Source table;
    private final List<Expr> above;

    /** The conditions of ON: on the right table, as keys, on the left side, and across. */
    private final List<Expr> local = new ArrayList<>();

    private final List<Equality> keys = new ArrayList<>();
    private final List<Expr> onLeft = new ArrayList<>();
    private final List<Expr> across = new ArrayList<>();

    private Padding(RankedJoin left, Source table, List<Expr> on, List<Expr> above) {
        this.left = left;
        this.table = table;
        this.above = above;
        BitSet leftIds = Plans.ids(left);
        BitSet own = Plans.ids(table);
        List<Expr> flags = new ArrayList<>();
        for (Expr condition : inOneLeftTable(on, leftIds)) {
            Equality key = Equality.between(
                    condition,
                    term -> Terms.isTerm(term) && Exprs.readsOnly(term, leftIds),
                    term -> Terms.isTerm(term) && Exprs.readsOnly(term, own));
            if (key != null) {
                keys.add(key);
            } else {
                (Exprs.readsOnly(condition, own)
                                ? local
                                : Exprs.sources(condition).get(table.id()) ? across : flags)
                        .add(condition);
            }
        }
        for (Source source : left.sources()) {
            if (source instanceof Source.Union padded && padded.padded()) {
                linkTo(padded, flags);
            }
        }
        for (Expr flag : flags) {
            if (Exprs.readsOnly(flag, leftIds) && Terms.lieInOneTable(Lists.concat(leftKeys(), List.of(flag)))) {
                keys.add(new Equality(isTrue(flag), Expr.Literal.TRUE, false));
            } else {
                onLeft.add(flag);
            }
        }
    }

    /**
     * Returns the inner join that has the rows of {@code left LEFT JOIN right}. Several tables on the right are joined one by
     * one, each with only the rows that the rest can complete.
     *
     * @param above conditions that the result will have to meet
     */
    static RankedJoin join(RankedJoin left, RankedJoin right, List<Expr> on, List<Expr> above) {
        RankedJoin joined = left;
        List<Source> rest = new ArrayList<>(right.sources());
        List<Expr> conditions = Lists.concat(right.where(), on);
        while (!rest.isEmpty()) {
            Source next = rest.remove(nearest(rest, conditions, Plans.ids(joined)));
            BitSet later = Plans.ids(new RankedJoin(rest, List.of()));
            List<Expr> now = Lists.filter(
                    conditions, condition -> !Exprs.sources(condition).intersects(later));
            conditions = Lists.filter(
                    conditions, condition -> Exprs.sources(condition).intersects(later));
            if (!rest.isEmpty()) {
                List<Expr> equal = Lists.concat(joined.where(), now);
                now = Lists.concat(
                        now, List.of(exists(rest, Lists.map(conditions, each -> movedTo(next, each, later, equal)))));
            }
            joined = new Padding(joined, next, now, above).joined();
            conditions = Lists.concat(
                    List.of(isReal(joined.sources().get(joined.sources().size() - 1))), conditions);
            checkSize(joined);
        }
        return joined;
    }

    /** Returns the place of the first table that some key links to those so far, or else 0. */
    private static int nearest(List<Source> tables, List<Expr> conditions, BitSet joined) {
        for (int i = 0; i < tables.size(); i++) {
            BitSet own = Plans.ids(tables.get(i));
            for (Expr condition : conditions) {
                if (Equality.between(
                                condition,
                                side -> Exprs.sources(side).intersects(joined),
                                side -> Exprs.sources(side).equals(own))
                        != null) {
                    return i;
                }
            }
        }
        return 0;
    }

    private static void checkSize(RankedJoin join) {
        int[] terms = {0};
        Plans.visit(join, node -> {}, expr -> {
            if (++terms[0] > MOST_TERMS) {
                throw new Failure(
                        SqlState.LIMIT_EXCEEDED,
                        "The RIGHT and FULL joins of this query are nested too deeply. Write them as LEFT JOINs from one table of all the keys.");
            }
        });
    }

    /** Returns whether some tables have a row that meets some conditions, which may read any others. */
    static Expr exists(List<Source> tables, List<Expr> conditions) {
        RankedJoin join = new RankedJoin(tables, conditions);
        BitSet own = Plans.ids(join);
        return Expr.Exists.of(
                join, part -> !Terms.isConstant(part) && !Exprs.sources(part).intersects(own));
    }

    /** Replaces the columns of all but some tables by equal ones of {@code target}, as far as it has them. */
    private static Expr movedTo(Source target, Expr expr, BitSet staying, List<Expr> equalities) {
        // Equal doubles may differ in the sign of zero.
        return Exprs.replace(
                expr,
                part -> part instanceof Expr.ColumnRef column && !staying.get(column.source()) && !Terms.isDouble(part)
                        ? Equality.equalColumn(column, target.id(), equalities)
                        : null);
    }

    /** Returns the conditions so that they read only one table on the left, if its joins allow that. */
    private List<Expr> inOneLeftTable(List<Expr> on, BitSet leftIds) {
        BitSet read = Exprs.sources(new Expr.And(on));
        read.and(leftIds);
        for (Source source : read.cardinality() > 1 ? left.sources() : List.<Source>of()) {
            List<Expr> moved = Lists.map(on, condition -> movedTo(source, condition, Plans.ids(table), left.where()));
            read = Exprs.sources(new Expr.And(moved));
            read.and(leftIds);
            if (read.cardinality() == 1) {
                return moved;
            }
        }
        return on;
    }

    /**
     * Joins to a padded table by the keys that it was padded by, and asks for a real row. Its own columns are NULL in the padding,
     * so they would be other variables, and a chain would be no star.
     */
    private void linkTo(Source.Union padded, List<Expr> flags) {
        List<Expr> real = padded.branches().get(0).outputs();
        List<Expr> padding = padded.branches().get(1).outputs();
        List<Integer> ownKeys = Lists.filter(
                IntStream.range(0, real.size()).boxed().toList(),
                column -> !(padding.get(column) instanceof Expr.Literal));
        Map<Expr, Expr> matched = new HashMap<>();
        List<Expr> same = new ArrayList<>();
        for (int i = 0; i < keys.size(); i++) {
            Equality key = keys.get(i);
            boolean needsRealRow = flags.contains(isReal(padded))
                    || (!key.nullSafe() && Nulls.spreadTo(key.left(), Plans.ids(padded)));
            for (int column : needsRealRow ? ownKeys : List.<Integer>of()) {
                if (Terms.bare(real.get(column)).equals(Terms.bare(key.left()))) {
                    SqlType type = Typing.commonType("A join", List.of(padded.column(column), key.right()));
                    keys.set(
                            i,
                            new Equality(
                                    Typing.cast(padded.column(column), type),
                                    Typing.cast(key.right(), type),
                                    key.nullSafe()));
                    matched.put(real.get(column), key.right());
                    same.add(key.condition());
                }
            }
        }
        if (matched.isEmpty()) {
            return;
        }
        flags.remove(isReal(padded));
        // A second flag would make a bad path. If the further keys follow from ours, they tell which rows are real
        // instead.
        List<Integer> further = Lists.filter(ownKeys, column -> !matched.containsKey(real.get(column)));
        RankedJoin rows = (RankedJoin) padded.branches().get(0).input();
        if (further.isEmpty()
                || ((RankedJoin) padded.branches().get(1).input()).where().isEmpty()
                || !further.stream().allMatch(column -> follows(real.get(column), matched))) {
            flags.add(isReal(padded));
            return;
        }
        further.forEach(column ->
                keys.add(new Equality(padded.column(column), Exprs.replace(real.get(column), matched::get), true)));
        local.add(exists(rows.sources(), Lists.concat(rows.where(), same)));
    }

    private static boolean follows(Expr key, Map<Expr, Expr> matched) {
        List<Expr> ofEqualType = matched.entrySet().stream()
                .filter(pair -> pair.getKey().type().equals(pair.getValue().type()))
                .map(Map.Entry::getKey)
                .toList();
        return !Exprs.hasSubquery(key) && !Exprs.canFail(key) && Terms.isFunctionOf(key, ofEqualType);
    }

    private Source sourceOf(Expr term) {
        return Lists.filter(left.sources(), source -> source.id() == Terms.sourceOf(term))
                .get(0);
    }

    private List<Expr> leftKeys() {
        return Lists.map(keys, Equality::left);
    }

    private static Expr isReal(Source padded) {
        return padded.column(padded.fields().size() - 1);
    }

    private Expr isTrue(Expr condition) {
        boolean neverNull = Terms.isTerm(condition)
                && Plans.ids(left).get(Terms.sourceOf(condition))
                && sourceOf(condition) instanceof Source.Union padded
                && padded.padded()
                && condition.equals(isReal(padded));
        return neverNull
                ? condition
                : Typing.caseWhen(List.of(condition), List.of(Expr.Literal.TRUE), Expr.Literal.FALSE);
    }

    private RankedJoin joined() {
        boolean byKeysAlone = onLeft.isEmpty() && across.isEmpty();
        List<Field> fields = new ArrayList<>(table.fields());
        keys.forEach(key -> fields.add(new Field("", key.left().type(), "")));
        fields.add(new Field("", SqlType.BOOLEAN, ""));
        Source padded =
                new Source.Union(table.id(), table.alias(), List.of(realRows(), padding(byKeysAlone)), fields, true);
        List<Expr> where = new ArrayList<>(left.where());
        for (int i = 0; i < keys.size(); i++) {
            boolean flag = keys.get(i).right() instanceof Expr.Literal;
            where.add(new Equality(
                            keys.get(i).left(), padded.column(table.fields().size() + i), !flag)
                    .condition());
        }
        if (!byKeysAlone) {
            Expr matched = Typing.and(Lists.concat(List.of(isReal(padded)), Lists.concat(onLeft, across)));
            Expr hasPartner = exists(
                    List.of(table), Lists.concat(local, Lists.concat(Lists.map(keys, Equality::condition), across)));
            List<Expr> fails = Lists.concat(
                    Lists.map(onLeft, condition -> Typing.not(isTrue(condition))), List.of(Typing.not(hasPartner)));
            where.add(Typing.or(List.of(matched, Typing.and(List.of(Typing.not(isReal(padded)), Typing.or(fails))))));
        }
        return new RankedJoin(Lists.concat(left.sources(), List.of(padded)), where);
    }

    private Project realRows() {
        List<Expr> where = new ArrayList<>(local);
        for (Equality key : keys) {
            where.addAll(key.nullSafe() ? List.of() : Exprs.conjuncts(Typing.not(Typing.isNull(key.right()))));
        }
        List<Expr> outputs = Lists.concat(
                table.columns(), Lists.concat(Lists.map(keys, Equality::right), List.of(Expr.Literal.TRUE)));
        return new Project(new RankedJoin(List.of(table), where), outputs);
    }

    private Project padding(boolean onlyIfUnmatched) {
        Source values = Source.Subquery.unnamed(table.id() + 1, new Project(distinctKeys(), leftKeys()));
        List<Expr> matching = new ArrayList<>(local);
        List<Expr> unmatched = new ArrayList<>();
        for (int i = 0; i < keys.size(); i++) {
            if (keys.get(i).right() instanceof Expr.Literal) {
                unmatched.add(
                        Typing.not(new Equality(values.column(i), keys.get(i).right(), true).condition()));
            } else {
                matching.add(new Equality(
                                values.column(i),
                                keys.get(i).right(),
                                keys.get(i).nullSafe())
                        .condition());
            }
        }
        unmatched.add(Typing.not(exists(List.of(table), matching)));
        List<Expr> outputs = Lists.concat(
                Lists.map(table.fields(), field -> new Expr.Literal(null, field.type())),
                Lists.concat(values.columns(), List.of(Expr.Literal.FALSE)));
        return new Project(
                new RankedJoin(
                        keys.isEmpty() ? List.of() : List.of(values),
                        onlyIfUnmatched ? List.of(Typing.or(unmatched)) : List.of()),
                outputs);
    }

    /** Returns each key of the left side once. A key too many does no harm, so only those that can fail are guarded. */
    private RankedJoin distinctKeys() {
        List<Expr> terms = leftKeys();
        if (terms.isEmpty() || !Terms.lieInOneTable(terms)) {
            BitSet ids = Plans.ids(left);
            return new RankedJoin(
                    left.sources(),
                    Lists.filter(left.where(), condition -> Exprs.readsOnly(condition, ids)),
                    terms,
                    List.of());
        }
        Source source = sourceOf(terms.get(0));
        List<Expr> guards = terms.stream().noneMatch(Exprs::canFail)
                ? List.of()
                : Lists.filter(
                        Lists.concat(left.where(), Lists.filter(above, condition -> !Exprs.canFail(condition))),
                        condition -> Exprs.readsOnly(condition, Plans.ids(source)));
        return new RankedJoin(List.of(source), guards, terms, List.of());
    }
}
