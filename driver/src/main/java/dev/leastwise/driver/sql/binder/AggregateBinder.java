package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Expr.Aggregate.Function;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.driver.sql.syntax.Syntax;
import dev.leastwise.driver.type.SqlType;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Binds aggregates, and gives each its type. */
final class AggregateBinder {
    private static final int SUM_DIGITS = 38;
    private static final BigDecimal HALF = new BigDecimal("0.5");
    private static final SqlType FRACTION = SqlType.decimal(38, 30);
    private static final Map<String, Function> FUNCTIONS = new TreeMap<>();

    static {
        name(Function.COUNT, "count");
        name(Function.SUM, "sum", "count_if", "countif");
        name(Function.AVG, "avg", "mean");
        name(Function.MIN, "min", "bool_and");
        name(Function.MAX, "max", "bool_or");
        name(Function.PERCENTILE_CONT, "median", "percentile_cont", "quantile_cont");
        name(Function.PERCENTILE_DISC, "percentile_disc", "quantile_disc", "quantile");
        name(Function.MODE, "mode");
        name(Function.VAR_POP, "var_pop");
        name(Function.VAR_SAMP, "var_samp", "variance");
        name(Function.STDDEV_POP, "stddev_pop");
        name(Function.STDDEV_SAMP, "stddev_samp", "stddev");
        name(Function.COVAR_POP, "covar_pop");
        name(Function.COVAR_SAMP, "covar_samp");
        name(Function.CORR, "corr");
        name(Function.STRING_AGG, "string_agg", "group_concat", "listagg");
        name(Function.ANY_VALUE, "any_value");
        name(Function.ARG_EXTREME, "arg_min", "argmin", "min_by", "arg_max", "argmax", "max_by");
    }

    private final ExprBinder exprs;
    private final Binding binding;
    private final Syntax.Aggregate call;

    private AggregateBinder(ExprBinder exprs, Syntax.Aggregate call) {
        this.exprs = exprs;
        this.binding = exprs.binding();
        this.call = call;
    }

    private static void name(Function function, String... names) {
        for (String name : names) {
            FUNCTIONS.put(name, function);
        }
    }

    static List<String> names() {
        return Lists.map(FUNCTIONS.keySet(), name -> name.toUpperCase(Locale.ROOT));
    }

    static Expr.Aggregate bind(ExprBinder exprs, Syntax.Aggregate call) {
        return new AggregateBinder(exprs, call).aggregate();
    }

    private Expr.Aggregate aggregate() {
        Function function = FUNCTIONS.get(call.function());
        if (function == null) {
            throw binding.refuse(call.at(), "The aggregate " + name(), insteadOf(call.function()));
        } else if (!call.order().isEmpty() && !function.followsOrder()) {
            throw binding.refuse(call.at(), "ORDER BY inside " + call.function() + "()", "Remove it.");
        }
        Syntax.SortKey within = call.within();
        if (call.function().startsWith("percentile")) {
            if (within == null || call.arguments().size() != 1 || call.distinct()) {
                throw usage("(fraction) WITHIN GROUP (ORDER BY x)");
            }
            BigDecimal fraction = fraction(call.arguments().get(0), BigDecimal.ZERO);
            return percentile(function, operand(within.expr()), fraction, within.descending());
        } else if (call.function().startsWith("quantile")) {
            List<Syntax> arguments = arguments(2, 2, "(x, fraction)");
            BigDecimal fraction = fraction(arguments.get(1), BigDecimal.ONE.negate());
            return percentile(function, operand(arguments.get(0)), fraction.abs(), fraction.signum() < 0);
        } else if (within == null && function == Function.COUNT && countsRows()) {
            return Expr.Aggregate.of(function, filtered(Expr.Literal.TRUE), false, binding.countType);
        }
        return switch (function) {
            case COUNT -> count(only());
            case SUM -> sum(call.function().equals("sum") ? only() : truth());
            case AVG -> Expr.Aggregate.of(function, number(only()), call.distinct(), SqlType.DOUBLE);
            case MIN, MAX -> picking(function, call.function().startsWith("bool") ? truth() : only());
            case PERCENTILE_CONT, PERCENTILE_DISC -> median(only());
            case MODE -> mode();
            case VAR_POP, VAR_SAMP, STDDEV_POP, STDDEV_SAMP ->
                Expr.Aggregate.of(function, real(only()), call.distinct(), SqlType.DOUBLE);
            case COVAR_POP, COVAR_SAMP, CORR -> ofPairs(function);
            case STRING_AGG -> joined();
            case ANY_VALUE -> picking(function, only()).withOrder(order());
            case ARG_EXTREME -> argExtreme();
        };
    }

    private static String insteadOf(String function) {
        return switch (function) {
            case "first", "last" -> "Use ANY_VALUE(x ORDER BY y), or ARG_MIN and ARG_MAX.";
            case "array_agg", "list" -> "There are no lists. Use STRING_AGG.";
            case "approx_count_distinct" -> "Use COUNT(DISTINCT x).";
            case "approx_quantile" -> "Use QUANTILE_DISC.";
            case "histogram" -> "Use GROUP BY with COUNT(*).";
            case "product" -> "Use EXP(SUM(LN(x))) for positive numbers.";
            default -> "The aggregates are " + String.join(", ", names()) + ".";
        };
    }

    private boolean countsRows() {
        return !call.distinct()
                && (call.arguments().isEmpty()
                        || (call.arguments().size() == 1
                                && call.arguments().get(0) instanceof Syntax.Star star
                                && star.qualifier().isEmpty()
                                && star.excluded().isEmpty()));
    }

    private Expr.Aggregate count(Expr operand) {
        boolean everyRow = operand instanceof Expr.Literal literal && literal.value() != null;
        return Expr.Aggregate.of(
                Function.COUNT, everyRow ? Expr.Literal.TRUE : operand, call.distinct(), binding.countType);
    }

    private Expr.Aggregate sum(Expr operand) {
        SqlType type = operand.type();
        Expr term = type.kind() == SqlType.Kind.BOOLEAN ? Typing.cast(operand, SqlType.INTEGER) : number(operand);
        SqlType sum = type.storage() == SqlType.Storage.DOUBLE
                ? SqlType.DOUBLE
                : SqlType.decimal(Math.max(SUM_DIGITS, type.precision()), type.scale());
        return Expr.Aggregate.of(Function.SUM, term, call.distinct(), sum);
    }

    /** Makes an aggregate that gives one of its values, so that repeats make no difference. */
    private static Expr.Aggregate picking(Function function, Expr operand) {
        return Expr.Aggregate.of(function, operand, false, operand.type());
    }

    private Expr.Aggregate median(Expr operand) {
        return percentile(
                interpolated(operand.type()) == null ? Function.PERCENTILE_DISC : Function.PERCENTILE_CONT,
                operand,
                HALF,
                false);
    }

    private Expr.Aggregate mode() {
        Syntax.SortKey within = call.within();
        if (call.distinct() || (within != null && !call.arguments().isEmpty())) {
            throw usage("(x), or MODE() WITHIN GROUP (ORDER BY x)");
        } else if (within == null) {
            return picking(Function.MODE, only());
        }
        Expr operand = operand(within.expr());
        return picking(Function.MODE, operand).withOrder(List.of(new OrderKey(operand, within.descending(), false)));
    }

    private Expr.Aggregate ofPairs(Function function) {
        List<Syntax> pair = pair("(y, x)");
        List<Expr> arguments = List.of(real(operand(pair.get(0))), real(exprs.bind(pair.get(1))));
        return new Expr.Aggregate(function, arguments, List.of(), false, BigDecimal.ZERO, false, SqlType.DOUBLE);
    }

    private Expr.Aggregate argExtreme() {
        List<Syntax> pair = pair("(value, by)");
        return picking(Function.ARG_EXTREME, operand(pair.get(0)))
                .withOrder(List.of(
                        new OrderKey(exprs.bind(pair.get(1)), call.function().contains("max"), false)));
    }

    private Expr.Aggregate joined() {
        List<Syntax> arguments = arguments(1, 2, "(x, separator ORDER BY y)");
        Expr value = exprs.bind(arguments.get(0), SqlType.VARCHAR);
        Expr separator = arguments.size() == 1 ? Typing.literal(",") : exprs.bind(arguments.get(1), SqlType.VARCHAR);
        List<OrderKey> order = order();
        if (!Constants.isConstant(separator)) {
            throw binding.failure(
                    call.at(), SqlState.BAD_ARGUMENT, "The separator of " + name() + " must be a constant.");
        } else if (call.distinct() && order.stream().anyMatch(key -> !Terms.isFunctionOf(key.expr(), List.of(value)))) {
            throw binding.failure(
                    call.at(), SqlState.GROUPING, "With DISTINCT, " + name() + " can be ordered only by its value.");
        }
        List<Expr> texts = List.of(
                filtered(Typing.cast(value, SqlType.VARCHAR)),
                Constants.evaluate(Typing.cast(separator, SqlType.VARCHAR)));
        return new Expr.Aggregate(
                Function.STRING_AGG, texts, order, call.distinct(), BigDecimal.ZERO, false, SqlType.VARCHAR);
    }

    private List<OrderKey> order() {
        return OrderKey.essential(Lists.map(
                call.order(), key -> new OrderKey(exprs.bind(key.expr()), key.descending(), key.nullsFirst())));
    }

    private Expr.Aggregate percentile(Function function, Expr operand, BigDecimal fraction, boolean descending) {
        SqlType type = function == Function.PERCENTILE_DISC ? operand.type() : interpolated(operand.type());
        if (type == null) {
            throw wrongType(operand, "numbers, dates or times. Use PERCENTILE_DISC");
        }
        Expr typed = operand.type().kind() == SqlType.Kind.NULL ? Typing.cast(operand, type) : operand;
        return new Expr.Aggregate(function, List.of(typed), List.of(), call.distinct(), fraction, descending, type);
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

    private List<Syntax> arguments(int least, int most, String form) {
        if (call.within() != null
                || call.arguments().size() < least
                || call.arguments().size() > most) {
            throw usage(form);
        }
        return call.arguments();
    }

    private List<Syntax> pair(String form) {
        if (call.distinct()) {
            throw usage(form);
        }
        return arguments(2, 2, form);
    }

    private Expr only() {
        return operand(arguments(1, 1, "(x)").get(0));
    }

    private Expr truth() {
        Expr operand = exprs.bind(arguments(1, 1, "(condition)").get(0), SqlType.BOOLEAN);
        if (operand.type().kind() != SqlType.Kind.BOOLEAN && operand.type().kind() != SqlType.Kind.NULL) {
            throw wrongType(operand, "a condition");
        }
        return filtered(Typing.condition(operand));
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

    private Expr real(Expr operand) {
        return Typing.cast(number(operand), SqlType.DOUBLE);
    }

    private Expr number(Expr operand) {
        if (operand.type().kind() == SqlType.Kind.NULL) {
            return Typing.cast(operand, SqlType.INTEGER);
        } else if (!operand.type().isNumber()) {
            throw wrongType(operand, "numbers. Use CAST");
        }
        return operand;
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
