package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Expr.Aggregate.Function;
import dev.leastwise.driver.sql.syntax.Syntax;
import dev.leastwise.driver.type.SqlType;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Binds aggregates, and gives each its type. */
final class AggregateBinder {
    private static final int SUM_DIGITS = 38;
    private static final BigDecimal HALF = new BigDecimal("0.5");
    private static final SqlType FRACTION = SqlType.decimal(38, 30);
    private static final String SUPPORTED = "The aggregates are COUNT, SUM, AVG, MIN, MAX, MEDIAN, PERCENTILE_DISC,"
            + " PERCENTILE_CONT, QUANTILE_DISC and QUANTILE_CONT.";

    private static final Map<String, Function> FUNCTIONS = Map.ofEntries(
            Map.entry("count", Function.COUNT),
            Map.entry("sum", Function.SUM),
            Map.entry("avg", Function.AVG),
            Map.entry("mean", Function.AVG),
            Map.entry("min", Function.MIN),
            Map.entry("max", Function.MAX),
            Map.entry("median", Function.PERCENTILE_CONT),
            Map.entry("percentile_cont", Function.PERCENTILE_CONT),
            Map.entry("percentile_disc", Function.PERCENTILE_DISC),
            Map.entry("quantile_cont", Function.PERCENTILE_CONT),
            Map.entry("quantile_disc", Function.PERCENTILE_DISC),
            Map.entry("quantile", Function.PERCENTILE_DISC));

    private final ExprBinder exprs;
    private final Binding binding;
    private final Syntax.Aggregate call;

    private AggregateBinder(ExprBinder exprs, Syntax.Aggregate call) {
        this.exprs = exprs;
        this.binding = exprs.binding();
        this.call = call;
    }

    static List<String> names() {
        return FUNCTIONS.keySet().stream()
                .map(name -> name.toUpperCase(Locale.ROOT))
                .sorted()
                .toList();
    }

    static Expr bind(ExprBinder exprs, Syntax.Aggregate call) {
        return new AggregateBinder(exprs, call).aggregate();
    }

    private Expr aggregate() {
        Function function = FUNCTIONS.get(call.function());
        if (function == null) {
            throw binding.refuse(call.at(), "The aggregate " + name(), SUPPORTED);
        }
        Syntax.SortKey within = call.within();
        if (call.function().startsWith("percentile")) {
            if (within == null || call.arguments().size() != 1 || call.distinct()) {
                throw usage("(fraction) WITHIN GROUP (ORDER BY x)");
            }
            BigDecimal fraction = fraction(call.arguments().get(0), BigDecimal.ZERO);
            return percentile(function, operand(within.expr()), fraction, within.descending());
        } else if (call.function().startsWith("quantile")) {
            if (within != null || call.arguments().size() != 2) {
                throw usage("(x, fraction)");
            }
            BigDecimal fraction = fraction(call.arguments().get(1), BigDecimal.ONE.negate());
            return percentile(function, operand(call.arguments().get(0)), fraction.abs(), fraction.signum() < 0);
        } else if (within == null && function == Function.COUNT && countsRows()) {
            return make(function, filtered(Expr.Literal.TRUE), false, binding.countType);
        } else if (within != null || call.arguments().size() != 1) {
            throw usage("(x)");
        }
        return ofOne(function, operand(call.arguments().get(0)));
    }

    private boolean countsRows() {
        return !call.distinct()
                && (call.arguments().isEmpty()
                        || (call.arguments().size() == 1
                                && call.arguments().get(0) instanceof Syntax.Star star
                                && star.qualifier().isEmpty()
                                && star.excluded().isEmpty()));
    }

    private Expr ofOne(Function function, Expr operand) {
        SqlType type = operand.type();
        return switch (function) {
            case COUNT -> {
                boolean everyRow = operand instanceof Expr.Literal literal && literal.value() != null;
                yield make(function, everyRow ? Expr.Literal.TRUE : operand, call.distinct(), binding.countType);
            }
            case MIN, MAX -> make(function, operand, false, type);
            case AVG -> make(function, number(operand), call.distinct(), SqlType.DOUBLE);
            case SUM -> {
                Expr term =
                        type.kind() == SqlType.Kind.BOOLEAN ? Typing.cast(operand, SqlType.INTEGER) : number(operand);
                SqlType sum = type.storage() == SqlType.Storage.DOUBLE
                        ? SqlType.DOUBLE
                        : SqlType.decimal(Math.max(SUM_DIGITS, type.precision()), type.scale());
                yield make(function, term, call.distinct(), sum);
            }
            case PERCENTILE_CONT, PERCENTILE_DISC ->
                percentile(interpolated(type) == null ? Function.PERCENTILE_DISC : function, operand, HALF, false);
        };
    }

    private Expr percentile(Function function, Expr operand, BigDecimal fraction, boolean descending) {
        SqlType type = function == Function.PERCENTILE_DISC ? operand.type() : interpolated(operand.type());
        if (type == null) {
            throw wrongType(operand, "numbers, dates or times. Use PERCENTILE_DISC");
        }
        Expr typed = operand.type().kind() == SqlType.Kind.NULL ? Typing.cast(operand, type) : operand;
        return new Expr.Aggregate(function, typed, call.distinct(), fraction, descending, type);
    }

    /** Returns the type of a value between two of that type, if there is such a thing. */
    private static @Nullable SqlType interpolated(SqlType type) {
        return switch (type.kind()) {
            case NULL, TINYINT, SMALLINT, INTEGER, BIGINT -> SqlType.DOUBLE;
            case DECIMAL, REAL, DOUBLE, TIME, TIMESTAMP, TIMESTAMP_TZ -> type;
            case DATE -> SqlType.TIMESTAMP;
            case BOOLEAN, VARCHAR, VARBINARY -> null;
        };
    }

    private BigDecimal fraction(Syntax syntax, BigDecimal lowest) {
        Expr bound = exprs.bind(syntax, SqlType.DOUBLE);
        if (Constants.isConstant(bound)) {
            BigDecimal fraction = Constants.number(bound, FRACTION);
            if (fraction == null && binding.parameters.areUnknown()) {
                return HALF;
            } else if (fraction != null && fraction.compareTo(lowest) >= 0 && fraction.compareTo(BigDecimal.ONE) <= 0) {
                return fraction.stripTrailingZeros();
            }
        }
        throw binding.failure(
                syntax.at(), SqlState.BAD_ARGUMENT, "The fraction of " + name() + " must be a constant from 0 to 1.");
    }

    private Expr operand(Syntax syntax) {
        return filtered(exprs.bind(syntax));
    }

    /** Aggregates skip NULLs, so FILTER turns the other rows into NULLs. */
    private Expr filtered(Expr operand) {
        return call.filter() == null
                ? operand
                : Typing.caseWhen(List.of(exprs.filter(call.filter())), List.of(operand), Expr.Literal.NULL);
    }

    private Expr number(Expr operand) {
        if (operand.type().kind() == SqlType.Kind.NULL) {
            return Typing.cast(operand, SqlType.INTEGER);
        } else if (!operand.type().isNumber()) {
            throw wrongType(operand, "numbers. Use CAST");
        }
        return operand;
    }

    private static Expr make(Function function, Expr operand, boolean distinct, SqlType type) {
        return new Expr.Aggregate(function, operand, distinct, BigDecimal.ZERO, false, type);
    }

    private Failure wrongType(Expr operand, String wanted) {
        return binding.failure(
                call.at(),
                SqlState.WRONG_TYPE,
                name() + " is given a " + operand.type() + ", but takes " + wanted + ".");
    }

    private Failure usage(String arguments) {
        return binding.failure(call.at(), SqlState.UNKNOWN_FUNCTION, "Write " + name() + arguments + ".");
    }

    private String name() {
        return call.function().toUpperCase(Locale.ROOT);
    }
}
