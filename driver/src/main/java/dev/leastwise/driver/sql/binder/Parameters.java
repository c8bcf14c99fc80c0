package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.sql.syntax.Syntax;
import dev.leastwise.driver.type.SqlType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/** The values of a statement's parameters or, where those are unknown, the types that their places suggest. */
final class Parameters {
    /** Functions whose arguments tend to have one type. */
    private static final Set<String> UNIFORM = Set.of(
            "+", "-", "*", "/", "//", "%", "least", "greatest", "coalesce", "ifnull", "nullif", "is distinct from");

    private static final List<SqlType> GUESSES =
            List.of(SqlType.VARCHAR, SqlType.DOUBLE, SqlType.BIGINT, SqlType.TIMESTAMP);

    final ParameterZones zones;

    private final List<Expr.Literal> values;
    private final List<SqlType> types;

    private Parameters(List<Expr.Literal> values, List<SqlType> types) {
        this.values = values;
        this.types = types;
        this.zones = new ParameterZones(!types.isEmpty());
    }

    static Parameters of(List<Expr.Literal> values) {
        return new Parameters(values, List.of());
    }

    /** Takes the values that are known already, and NULL for the others. */
    static Parameters unknown(List<Expr.Literal> known) {
        // Each is an object of its own, so that its zone can be traced.
        return new Parameters(
                Lists.map(known, each -> new Expr.Literal(each.value(), each.type())),
                new ArrayList<>(Collections.nCopies(known.size(), SqlType.VARCHAR)));
    }

    boolean areUnknown() {
        return !types.isEmpty();
    }

    Expr.Literal value(Syntax.Parameter parameter) {
        return values.get(parameter.index());
    }

    List<SqlType> types() {
        return List.copyOf(types);
    }

    /** Notes the type that a place asks for, if a parameter stands there. */
    void expect(Syntax syntax, SqlType type) {
        if (areUnknown() && syntax instanceof Syntax.Parameter parameter && type.kind() != SqlType.Kind.NULL) {
            types.set(parameter.index(), type);
        }
    }

    void expectAll(List<Syntax> places, SqlType type) {
        if (areUnknown()) {
            for (Syntax place : places) {
                expect(place, type);
            }
        }
    }

    /** Notes the types of the parameters among a function's arguments: a neighbour's, or one that it accepts. */
    void expectArguments(Syntax.Call call, List<Expr> operands) {
        if (!areUnknown()) {
            return;
        }
        List<SqlType> guesses = new ArrayList<>(GUESSES);
        for (Expr operand : operands) {
            if (UNIFORM.contains(call.function()) && operand.type().kind() != SqlType.Kind.NULL) {
                guesses.add(0, operand.type());
                break;
            }
        }
        SqlType uniform = null;
        for (int i = 0; i < operands.size(); i++) {
            if (call.arguments().get(i) instanceof Syntax.Parameter parameter) {
                // A long list of arguments has one type, and trying each would take quadratic time.
                SqlType type = uniform != null ? uniform : firstAccepted(call.function(), operands, i, guesses);
                uniform = operands.size() > GUESSES.size() ? type : null;
                expect(parameter, type);
            }
        }
    }

    private static SqlType firstAccepted(String function, List<Expr> operands, int place, List<SqlType> guesses) {
        List<Expr> trial = new ArrayList<>(operands);
        for (SqlType guess : guesses) {
            trial.set(place, new Expr.ColumnRef(0, 0, guess));
            if (accepts(function, trial)) {
                return guess;
            }
        }
        // Some places, such as the digits of ROUND, take only a constant.
        trial.set(place, Typing.literal(1));
        return accepts(function, trial) ? SqlType.INTEGER : SqlType.VARCHAR;
    }

    private static boolean accepts(String function, List<Expr> operands) {
        try {
            Typing.call(function, operands);
            return true;
        } catch (Failure mismatch) {
            return false;
        }
    }
}
