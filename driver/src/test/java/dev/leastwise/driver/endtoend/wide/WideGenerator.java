package dev.leastwise.driver.endtoend.wide;

import dev.leastwise.driver.endtoend.wide.Expressions.Filter;
import dev.leastwise.driver.endtoend.wide.Term.Fact;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Makes one random query over {@link Tables}: how it nests, and what it joins. */
final class WideGenerator implements Subqueries {
    private static final int DEEPEST = 3;

    enum Ties {
        /** Every order is total on what is shown, so SQL determines the result. */
        BROKEN,
        /** Pages and row numbers may cut through ties, and an order may be random. */
        OPEN
    }

    final Dice dice;
    final Ties ties;
    final RandomConstants constants;
    final Expressions expressions;

    private final Wording wording = new Wording();
    private final List<Select> withs = new ArrayList<>();
    private int names;
    private int depth;
    private int correlatedDepth;

    /** How many more subqueries and joins the query may have. Often few, so that some failures are short. */
    private int room;

    private record Rows(String from, Scope scope) {}

    WideGenerator(long seed, Ties ties) {
        this.ties = ties;
        dice = new Dice(seed);
        constants = new RandomConstants(dice, wording);
        expressions = new Expressions(dice, constants, this);
        room = 1 + dice.below(7);
    }

    Generated query() {
        List<String> definitions = new ArrayList<>();
        while (definitions.size() < 2 && mayNest() && dice.chance(22)) {
            Select body = nested(() -> select(2 + dice.below(2), dice.chance(35)));
            String name = name("w");
            definitions.add(name + " AS (" + body.sql() + ")");
            withs.add(new Select(name, body.columns(), false));
        }
        Select select = select(1 + dice.below(3), dice.chance(20));
        String with = definitions.isEmpty() ? "" : "WITH " + String.join(", ", definitions) + " ";
        return wording.finish(with + select.sql(), select.ordered());
    }

    /** Looks for the rows that one use of a paged WITH has and another lacks. Whatever the page holds, there are none. */
    Generated disagreementOfAWith() {
        Select page = nested(() -> dice.chance(60) ? select(2 + dice.below(2), true) : pageOfGroups());
        String column = dice.pick(page.columns()).sql();
        String difference = dice.oneOf(
                "SELECT 1 FROM w WHERE @ IS NOT NULL AND @ NOT IN (SELECT @ FROM w WHERE @ IS NOT NULL)",
                "SELECT * FROM w p WHERE NOT EXISTS (SELECT 1 FROM w q WHERE q.@ IS NOT DISTINCT FROM p.@)",
                "SELECT * FROM (SELECT MIN(@) AS low FROM w) p, (SELECT @ FROM w) q WHERE q.@ < p.low",
                "SELECT * FROM w WHERE @ > (SELECT MAX(@) FROM w)");
        Generated query = wording.finish("WITH w AS (" + page.sql() + ") " + difference.replace("@", column), false);
        return new Generated(query.sql(), query.parameters(), "SELECT 1 WHERE FALSE", false);
    }

    /** The order of such groups may depend on which of the aggregates a use reads. */
    private Select pageOfGroups() {
        String left = name("t");
        String right = name("t");
        Select table = new Select("a", RandomTables.COLUMNS, false);
        Filter link = link(new Scope(table.columnsIn(left)), table.columnsIn(right));
        Term key = expressions.any(link.scope(), 0);
        String sql = "SELECT " + key.sql() + " AS g, COUNT(*) AS size, "
                + expressions.aggregate(link.scope()).sql() + " AS other FROM a " + left + ", b " + right
                + link.after(" WHERE ") + " GROUP BY 1" + dice.oneOf("", " ORDER BY size", " ORDER BY size DESC")
                + " LIMIT " + (1 + dice.below(2));
        return new Select(sql, List.of(new Term("g", key.type())), false);
    }

    String name(String prefix) {
        return prefix + names++;
    }

    @Override
    public boolean mayNest() {
        return room > 0 && depth < DEEPEST;
    }

    private <T> T nested(Supplier<T> maker) {
        room--;
        depth++;
        T made = maker.get();
        depth--;
        return made;
    }

    @Override
    public String scalar(Type type) {
        return nested(() -> {
            Rows rows = rows(Scope.EMPTY);
            String value = expressions.value(type, rows.scope(), 1);
            if (dice.chance(35)) {
                return "(SELECT " + value + rows.from() + " ORDER BY 1" + dice.oneOf("", " DESC") + " LIMIT 1)";
            }
            String function = type == Type.INTEGER ? dice.oneOf("COUNT", "MAX", "SUM") : dice.oneOf("MIN", "MAX");
            return "(SELECT " + function + "(" + value + ")" + rows.from() + ")";
        });
    }

    @Override
    public String condition(Scope outer) {
        boolean correlated = !outer.columns().terms().isEmpty() && dice.chance(50);
        // DuckDB refuses to compare a row with a correlated subquery, and gets it wrong inside of one.
        int width = !correlated && correlatedDepth == 0 && dice.chance(20) ? 2 : 1;
        Select select = nested(() -> correlated ? correlated(width, outer.columns()) : select(width, dice.chance(25)));
        String subquery = "(" + select.sql() + ")";
        boolean comparable = select.columns().stream()
                .allMatch(column -> !outer.of(column.type()).isEmpty());
        if (dice.chance(comparable ? 25 : 70)) {
            return dice.oneOf("(EXISTS ", "(NOT EXISTS ") + subquery + ")";
        }
        List<String> left = select.columns().stream()
                .map(column -> expressions.beside(column.type(), outer, dice.below(2)))
                .toList();
        if (width > 1) {
            return "((" + String.join(", ", left) + ")" + dice.oneOf(" IN ", " NOT IN ") + subquery + ")";
        }
        String operator = expressions.operator();
        boolean some = dice.chance(60);
        String link = some ? dice.oneOf(" IN ", operator + "ANY ") : dice.oneOf(" NOT IN ", operator + "ALL ");
        String test = "(" + left.get(0) + link + subquery + ")";
        // Where a correlated subquery holds another, DuckDB can give NULL for a comparison that no row matches.
        if (correlated && select.sql().contains("(SELECT ")) {
            return "(" + test + (some ? " IS TRUE)" : " IS NOT FALSE)");
        }
        return test;
    }

    private Select select(int width, boolean paged) {
        Rows rows = dice.chance(8) ? badPath() : rows(Scope.EMPTY);
        return new SelectWriter(this, rows.from(), rows.scope()).any(width, paged);
    }

    private Select correlated(int width, Scope outer) {
        correlatedDepth++;
        Rows rows = rows(outer);
        Select select = new SelectWriter(this, rows.from(), rows.scope()).plain(width);
        correlatedDepth--;
        return select;
    }

    /** Makes a FROM and a WHERE, which refers to {@code outer} unless that is empty. */
    private Rows rows(Scope outer) {
        String alias = name("t");
        Select first = source(outer);
        StringBuilder from = new StringBuilder(" FROM " + first.sql() + " " + alias);
        Scope scope = new Scope(first.columnsIn(alias));
        List<String> where = new ArrayList<>();
        boolean commas = dice.chance(30);
        for (int joins = 0; joins < 2 && room > 0 && dice.chance(40); joins++) {
            room--;
            alias = name("t");
            Select next = source(Scope.EMPTY);
            Filter link = link(scope, next.columnsIn(alias));
            Filter more = expressions.filter(link.scope(), dice.chance(25) ? 1 : 0);
            List<String> on = new ArrayList<>(link.conjuncts());
            on.addAll(more.conjuncts());
            scope = more.scope();
            if (commas) {
                from.append(", " + next.sql() + " " + alias);
                where.addAll(on);
            } else if (on.isEmpty()) {
                from.append(" CROSS JOIN " + next.sql() + " " + alias);
            } else {
                from.append(" JOIN " + next.sql() + " " + alias + " ON " + String.join(" AND ", on));
            }
        }
        if (!outer.terms().isEmpty()) {
            where.addAll(link(outer, scope.terms()).conjuncts());
        }
        Filter filter = expressions.filter(
                dice.chance(30) ? outer.plus(scope.terms()) : scope, dice.chance(50) ? 0 : dice.chance(80) ? 1 : 2);
        where.addAll(filter.conjuncts());
        return new Rows(from + new Filter(where, scope).after(" WHERE "), filter.scope());
    }

    /** A chain with a score over its ends, which chance alone would seldom make. */
    private Rows badPath() {
        String first = name("t");
        String middle = name("t");
        String last = name("t");
        String from = " FROM a %1$s JOIN b %2$s ON %1$s.k = %2$s.k JOIN c %3$s ON %2$s.j = %3$s.j";
        Scope scope = new Scope(List.of(
                new Term(dice.oneOf("LEAST(", "GREATEST(") + first + ".y, " + last + ".x)", Type.DOUBLE),
                dice.pick(RandomTables.COLUMNS).in(dice.oneOf(first, middle, last)),
                new Term("k", Type.INTEGER).in(middle)));
        return new Rows(from.formatted(first, middle, last), scope);
    }

    private Select source(Scope outer) {
        if (!withs.isEmpty() && dice.chance(65)) {
            return dice.pick(withs);
        }
        if (mayNest() && dice.chance(45)) {
            int width = 2 + dice.below(3);
            Select select = nested(() -> outer.terms().isEmpty() || dice.chance(60)
                    ? select(width, dice.chance(30))
                    : correlated(width, outer));
            return new Select("(" + select.sql() + ")", select.columns(), false);
        }
        return new Select(
                dice.chance(1) ? RandomTables.EMPTY : dice.pick(RandomTables.FILLED), RandomTables.COLUMNS, false);
    }

    /** Compares a new column with an earlier one. A join to a positive column may exclude the zeros of the other. */
    private Filter link(Scope earlier, List<Term> added) {
        Scope both = earlier.plus(added);
        List<Term> integers = new Scope(added).of(Type.INTEGER);
        Term right = dice.pick(integers.isEmpty() || dice.chance(30) ? added : integers);
        List<Term> partners = earlier.of(
                dice.chance(80) ? right.type() : dice.pick(right.type().absorbs()));
        if (partners.isEmpty() || dice.chance(4)) {
            return new Filter(List.of(), both);
        }
        Term left = dice.pick(partners);
        String operator = dice.chance(RandomTables.holds(left) && RandomTables.holds(right) ? 88 : 60)
                ? " = "
                : expressions.operator();
        if (left.type() == Type.INTEGER && right.type() == Type.INTEGER) {
            if (left.fact() == Fact.POSITIVE && !operator.contains(">")) {
                both = both.withoutZeroIn(right);
            } else if (right.fact() == Fact.POSITIVE && !operator.contains("<")) {
                both = both.withoutZeroIn(left);
            }
        }
        return new Filter(List.of(left.sql() + operator + right.sql()), both);
    }
}
