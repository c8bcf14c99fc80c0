package dev.leastwise.driver.endtoend.wide;

import static java.util.stream.Collectors.joining;

import dev.leastwise.driver.endtoend.wide.Expressions.Filter;
import dev.leastwise.driver.endtoend.wide.Term.Fact;
import dev.leastwise.driver.endtoend.wide.WideGenerator.Ties;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Puts the clauses of one SELECT around a given FROM and WHERE. */
final class SelectWriter {
    private final WideGenerator generator;
    private final Dice dice;
    private final Expressions expressions;
    private final String from;
    private final List<Term> outputs = new ArrayList<>();
    private Scope scope;
    private String groups = "";

    SelectWriter(WideGenerator generator, String from, Scope rows) {
        this.generator = generator;
        this.dice = generator.dice;
        this.expressions = generator.expressions;
        this.from = from;
        this.scope = rows;
    }

    /** Only selects, as a correlated subquery must. */
    Select plain(int width) {
        addOutputs(width);
        return write(false, "", false);
    }

    /** May group, number, sort and page. */
    Select any(int width, boolean paged) {
        boolean mayAddMore = !dice.chance(40) || group(width);
        boolean numbered = mayAddMore && outputs.size() < width && width > 1 && dice.chance(18);
        addOutputs(numbered ? width - 1 : width);
        if (numbered) {
            outputs.add(rowNumber());
        }
        boolean distinct = dice.chance(18);
        if (!paged && dice.chance(60)) {
            return write(distinct, "", false);
        }
        // Rows that look alike may swap their numbers, which a hidden sort key would bring to light.
        String order = orderBy(mayAddMore && !distinct && (!numbered || generator.ties == Ties.OPEN));
        return write(distinct, order + (paged ? page() : ""), generator.ties == Ties.BROKEN);
    }

    private void addOutputs(int width) {
        while (outputs.size() < width) {
            boolean guard = outputs.isEmpty() && !scope.guarded().isEmpty() && dice.chance(50);
            outputs.add(guard ? expressions.guarded(scope) : dice.chance(5) ? constant() : expressions.any(scope, 2));
        }
    }

    private Term constant() {
        Type type = dice.pick(List.of(Type.values()));
        return new Term(generator.constants.of(type), type);
    }

    /** Returns false after GROUP BY ALL, where one more output or sort key could change the groups. */
    private boolean group(int width) {
        Scope rows = scope;
        List<Term> keys = dice.several(
                dice.chance(20) ? 0 : 1,
                Math.min(2, width),
                () -> generator.constants.withoutParameters(() -> key(rows)));
        List<Term> aggregates = dice.several(1, 2, () -> expressions.aggregate(rows));
        int style = keys.isEmpty() ? -1 : dice.below(3);
        // Where every key is a constant, DuckDB's GROUP BY ALL does not group.
        boolean all = style == 0 && keys.stream().anyMatch(rows::isReadBy);
        if (all || style == 1 || !keys.stream().allMatch(rows::isReadBy)) {
            // A constant key is named by its position, since GROUP BY would take an integer for one.
            outputs.addAll(keys);
            groups = keys.isEmpty() ? "" : " GROUP BY " + (all ? "ALL" : String.join(", ", positions()));
        } else if (!keys.isEmpty()) {
            groups = keys.stream().map(Term::sql).collect(joining(", ", " GROUP BY ", ""));
        }
        while (outputs.size() < width && (all || (keys.isEmpty() && outputs.isEmpty()))) {
            outputs.add(dice.pick(aggregates));
        }
        // Under GROUP BY ALL, DuckDB would also group by each column that HAVING reads.
        List<Term> named =
                all ? List.of() : keys.stream().map(SelectWriter::merged).toList();
        Filter having = expressions.filter(new Scope(aggregates).plus(named), dice.chance(35) ? 1 : 0);
        groups += having.after(" HAVING ");
        scope = having.scope();
        return !all;
    }

    private Term key(Scope rows) {
        return dice.chance(8) ? constant() : expressions.any(rows, dice.chance(50) ? 0 : 2);
    }

    /** A group or a subquery may keep either of two zeros. */
    private static Term merged(Term term) {
        return term.fact() == Fact.NEGATIVE_ZERO ? term.knownAs(Fact.NONE) : term;
    }

    private Term rowNumber() {
        List<String> keys = new ArrayList<>(dice.several(
                generator.ties == Ties.OPEN ? 1 : 0,
                1,
                () -> expressions.any(scope, 1).sql()));
        if (generator.ties == Ties.BROKEN) {
            outputs.forEach(output -> keys.add(output.sql()));
        }
        String number = "ROW_NUMBER() OVER (ORDER BY " + directed(keys) + ")";
        if (dice.chance(25) && generator.mayNest()) {
            String other = generator.scalar(Type.INTEGER);
            return dice.chance(50)
                    ? new Term("(" + number + " + " + other + ")", Type.INTEGER)
                    : new Term("(" + number + dice.oneOf(" IN ", " >= ALL ") + other + ")", Type.BOOLEAN);
        }
        return new Term(number, Type.INTEGER, Fact.POSITIVE);
    }

    private String orderBy(boolean mayBeHidden) {
        List<String> keys = new ArrayList<>();
        if (mayBeHidden && dice.chance(40)) {
            Term key = expressions.any(scope, 2);
            // ORDER BY takes no literal but a position.
            if (!RandomConstants.isConstant(key)) {
                keys.add(key.sql());
            }
        }
        List<String> rest = new ArrayList<>(positions());
        int open = generator.ties == Ties.BROKEN ? 0 : dice.below(rest.size() + 1);
        while (rest.size() > open) {
            keys.add(rest.remove(dice.below(rest.size())));
        }
        if (generator.ties == Ties.OPEN && dice.chance(12)) {
            return " ORDER BY random()";
        }
        return keys.isEmpty() ? "" : " ORDER BY " + directed(keys);
    }

    private String directed(List<String> keys) {
        return keys.stream()
                .map(key -> key + dice.oneOf("", "", " DESC") + dice.oneOf("", "", "", " NULLS FIRST"))
                .collect(joining(", "));
    }

    private List<String> positions() {
        return IntStream.rangeClosed(1, outputs.size())
                .mapToObj(Integer::toString)
                .toList();
    }

    private String page() {
        String limit = " LIMIT " + generator.constants.count(dice.chance(3) ? 0 : 1 + dice.below(7));
        String offset = " OFFSET " + generator.constants.count(dice.below(3));
        return dice.oneOf(limit, limit, limit, limit, limit + offset, offset);
    }

    private Select write(boolean distinct, String ending, boolean ordered) {
        List<Term> columns = new ArrayList<>();
        List<String> items = new ArrayList<>();
        for (Term output : outputs) {
            String label = generator.name("c");
            items.add(output.sql() + " AS " + label);
            columns.add(merged(new Term(label, output.type(), output.fact())));
        }
        String select = distinct ? "SELECT DISTINCT " : "SELECT ";
        return new Select(select + String.join(", ", items) + from + groups + ending, columns, ordered);
    }
}
