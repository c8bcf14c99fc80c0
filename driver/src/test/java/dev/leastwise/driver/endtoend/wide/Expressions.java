package dev.leastwise.driver.endtoend.wide;

import static dev.leastwise.driver.endtoend.wide.Wording.either;

import dev.leastwise.driver.endtoend.wide.Term.Fact;
import java.util.ArrayList;
import java.util.List;

/** Makes values, conditions and aggregates. {@code size} bounds how deep their operators nest. */
final class Expressions {
    private final Dice dice;
    private final RandomConstants constants;
    private final Subqueries subqueries;

    Expressions(Dice dice, RandomConstants constants, Subqueries subqueries) {
        this.dice = dice;
        this.constants = constants;
        this.subqueries = subqueries;
    }

    /** Returns a value of a type that the scope has. */
    Term any(Scope scope, int size) {
        Term term = dice.pick(scope.terms());
        if (size > 0 && dice.chance(subqueries.mayNest() ? 18 : 6)) {
            return new Term(condition(scope, size), Type.BOOLEAN);
        }
        return size == 0 || dice.chance(45) ? term : new Term(computed(term.type(), scope, size), term.type());
    }

    String value(Type type, Scope scope, int size) {
        if (size > 0 && dice.chance(45)) {
            return computed(type, scope, size);
        }
        List<Term> terms = scope.of(type);
        return terms.isEmpty() || dice.chance(10)
                ? constants.of(type)
                : dice.pick(terms).sql();
    }

    /** Returns a value that {@code type} absorbs. */
    String beside(Type type, Scope scope, int size) {
        return value(dice.chance(70) ? type : dice.pick(type.absorbs()), scope, size);
    }

    private String computed(Type type, Scope scope, int size) {
        int rest = size - 1;
        if (subqueries.mayNest() && dice.chance(15)) {
            return subqueries.scalar(type);
        }
        if (type == Type.BOOLEAN) {
            return condition(scope, rest);
        }
        return switch (dice.below(10)) {
            case 0, 1, 2 -> score(type, scope, rest);
            case 3 -> "COALESCE(" + value(type, scope, rest) + ", " + beside(type, scope, rest) + ")";
            case 4 ->
                "CASE WHEN " + condition(scope, rest) + " THEN " + value(type, scope, rest)
                        + (dice.chance(70) ? " ELSE " + beside(type, scope, rest) : "") + " END";
            default -> operation(type, scope, rest);
        };
    }

    private String score(Type type, Scope scope, int size) {
        return dice.oneOf("LEAST(", "GREATEST(") + value(type, scope, size) + ", "
                + String.join(", ", dice.several(1, 2, () -> beside(type, scope, size))) + ")";
    }

    private String operation(Type type, Scope scope, int size) {
        if (type.isNumber() && dice.chance(55)) {
            return arithmetic(type, scope, size);
        }
        return switch (type) {
            case INTEGER -> integer(scope, size);
            case DECIMAL -> "CAST(" + value(Type.INTEGER, scope, size) + " AS DECIMAL(9, 2))";
            case DOUBLE ->
                dice.chance(50)
                        ? "(" + value(Type.INTEGER, scope, size) + " / 2)"
                        : dice.oneOf("FLOOR(", "ROUND(", "ABS(") + value(type, scope, size) + ")";
            case TEXT ->
                dice.chance(50)
                        ? "(" + value(type, scope, size) + " || " + value(type, scope, size) + ")"
                        : "UPPER(" + value(type, scope, size) + ")";
            case DATE ->
                dice.chance(50)
                        ? "(" + value(type, scope, size) + " + 1)"
                        : "CAST(" + value(dice.pick(Type.TIMESTAMPTZ.absorbs()), scope, size) + " AS DATE)";
            case TIMESTAMP, TIMESTAMPTZ ->
                dice.chance(60)
                        ? "(" + value(type, scope, size) + dice.oneOf(" + ", " - ") + "INTERVAL 6 HOUR)"
                        : "CAST(" + value(dice.pick(Type.TIMESTAMPTZ.absorbs()), scope, size) + " AS " + type + ")";
            case BOOLEAN -> condition(scope, size);
        };
    }

    private String arithmetic(Type type, Scope scope, int size) {
        String left = value(type, scope, size);
        String signs = dice.chance(96) ? "" : dice.oneOf("- ", "+ ", "- - ", "+ - ", "- + - ");
        return switch (dice.below(5)) {
            case 0 -> "(" + signs + "- " + left + ")";
            case 1 -> "(" + left + " * " + signs + "2)";
            default -> "(" + left + dice.oneOf(" + ", " - ") + signs + beside(type, scope, size) + ")";
        };
    }

    private String integer(Scope scope, int size) {
        return switch (dice.below(8)) {
            case 0 -> "(" + value(Type.INTEGER, scope, size) + " % 2)";
            case 1 -> "LENGTH(" + value(Type.TEXT, scope, size) + ")";
            case 2 -> "HOUR(" + value(dice.pick(List.of(Type.TIMESTAMP, Type.TIMESTAMPTZ)), scope, size) + ")";
            case 3 -> "CAST(" + beside(Type.DOUBLE, scope, size) + dice.oneOf(" AS INTEGER)", " AS BIGINT)");
            default -> guarded(scope).sql();
        };
    }

    /** Returns an integer that would fail on the rows that were excluded from the scope, if there are any. */
    Term guarded(Scope scope) {
        List<Term> safe = scope.guarded();
        if (safe.isEmpty()) {
            return new Term(value(Type.INTEGER, scope, 0), Type.INTEGER);
        }
        Term term = dice.pick(safe);
        return new Term(
                term.fact() == Fact.GUARDED_DIGITS
                        ? either("CAST(", "TRY_CAST(") + term.sql() + " AS INTEGER)"
                        : "(10 // " + either("", "NULLIF(") + term.sql() + either("", ", 0)") + ")",
                Type.INTEGER);
    }

    String condition(Scope scope, int size) {
        if (subqueries.mayNest() && dice.chance(45)) {
            return subqueries.condition(scope);
        }
        Term left = dice.pick(scope.terms());
        Scope others = scope.without(left).terms().isEmpty() ? scope : scope.without(left);
        if (size > 0 && dice.chance(40)) {
            left = new Term(computed(left.type(), scope, size), left.type());
        }
        int rest = Math.max(0, size - 1);
        String test = switch (dice.below(size > 0 ? 14 : 11)) {
            case 0 -> left.sql() + dice.oneOf(" IS NULL", " IS NOT NULL", " IS NOT NULL", " IS NOT NULL");
            case 1 -> left.sql() + " IS DISTINCT FROM " + beside(left.type(), others, rest);
            case 2 ->
                left.sql() + dice.oneOf(" BETWEEN ", " NOT BETWEEN ") + beside(left.type(), others, 0) + " AND "
                        + constants.of(left.type());
            case 3 ->
                left.sql() + dice.oneOf(" IN (", " NOT IN (") + constants.of(left.type()) + ", "
                        + constants.of(left.type()) + ")";
            case 4 -> guarded(scope).sql() + dice.oneOf(" <> ", " > ") + constants.of(Type.INTEGER);
            case 5 -> dice.chance(50) ? signOfZero(scope) : againstTimestamp(scope);
            case 6, 7 -> left.sql() + operator() + constants.of(left.type());
            case 11 -> dice.chance(60) ? "NOT " + condition(scope, rest) : condition(scope, rest) + " IS NOT TRUE";
            case 12, 13 -> condition(scope, rest) + dice.oneOf(" OR ", " OR ", " AND ") + condition(scope, rest);
            default -> left.sql() + operator() + beside(left.type(), others, size);
        };
        return "(" + test + ")";
    }

    String operator() {
        return dice.oneOf(" < ", " <= ", " <= ", " = ", " <> ", " <> ", " >= ", " >= ", " > ");
    }

    private String signOfZero(Scope scope) {
        List<Term> zeros = scope.of(Fact.NEGATIVE_ZERO);
        if (zeros.isEmpty()) {
            return condition(scope, 0);
        }
        return "1 / " + dice.oneOf("LEAST(", "GREATEST(")
                + String.join(", ", dice.several(2, 3, () -> dice.pick(zeros).sql())) + ") < 0";
    }

    private String againstTimestamp(Scope scope) {
        Type type = dice.chance(30) ? Type.TIMESTAMP : Type.TIMESTAMPTZ;
        List<Term> columns = scope.of(type).stream().filter(RandomTables::holds).toList();
        if (columns.isEmpty()) {
            return condition(scope, 0);
        }
        String column = dice.pick(columns).sql();
        String moment = constants.timestampBeside(type);
        return switch (dice.below(5)) {
            case 0 -> column + operator() + moment + " - INTERVAL 6 HOUR";
            case 1 -> "date_diff('hour', " + column + ", " + moment + ")" + operator() + "0";
            case 2 -> column + operator() + "CASE WHEN " + column + " IS NOT NULL THEN " + moment + " END";
            case 3 -> "LEAST(" + column + ", " + moment + ") = " + column;
            default -> column + operator() + moment;
        };
    }

    /** Returns a WHERE, an ON or a HAVING, in which a conjunct may rely on those before it. */
    Filter filter(Scope rows, int conjuncts) {
        List<String> parts = new ArrayList<>();
        Scope scope = rows;
        for (int i = 0; i < conjuncts; i++) {
            List<Term> integers = scope.of(Type.INTEGER);
            if (integers.isEmpty() || dice.chance(75)) {
                String test = condition(scope, 1 + dice.below(2));
                // Otherwise most results would be empty.
                parts.add(dice.chance(30) ? "(" + test + " OR " + condition(scope, 0) + ")" : test);
                continue;
            }
            List<Term> spelt =
                    integers.stream().filter(term -> term.sql().endsWith(".k")).toList();
            Term term = dice.pick(spelt.isEmpty() || dice.chance(40) ? integers : spelt);
            parts.add(term.sql() + dice.oneOf(" <> 0", " > 0"));
            scope = scope.withoutZeroIn(term);
            if (dice.chance(30)) {
                parts.add(guarded(scope).sql() + dice.oneOf(" <> 5", " >= 5", " < 10"));
            }
        }
        return new Filter(parts, scope);
    }

    /** @param scope what is known of the rows that pass */
    record Filter(List<String> conjuncts, Scope scope) {
        String after(String keyword) {
            return conjuncts.isEmpty() ? "" : keyword + String.join(" AND ", conjuncts);
        }
    }

    Term aggregate(Scope rows) {
        if (dice.chance(25)) {
            return new Term("COUNT(*)" + only(rows), Type.INTEGER);
        }
        Term operand = dice.chance(10) ? guarded(rows) : any(rows, dice.below(3));
        String argument = (dice.chance(15) ? "(DISTINCT " : "(") + operand.sql();
        Type type = operand.type();
        return switch (dice.below(type.isNumber() ? 7 : 3)) {
            case 0 -> new Term("COUNT" + argument + ")" + only(rows), Type.INTEGER);
            case 1, 2 -> new Term(dice.oneOf("MIN", "MAX") + argument + ")" + only(rows), type);
            // Rounded, since the last digit of a mean is not determined, and would then decide a group or an order.
            case 3 -> new Term("ROUND(AVG" + argument + ")" + only(rows) + " * 8)", Type.DOUBLE);
            case 4 -> new Term("QUANTILE_DISC" + argument + dice.oneOf(", 0.25)", ", 0.5)") + only(rows), type);
            default -> new Term("SUM" + argument + ")" + only(rows), type);
        };
    }

    private String only(Scope rows) {
        return dice.chance(10) ? " FILTER (WHERE " + condition(rows, 0) + ")" : "";
    }
}
