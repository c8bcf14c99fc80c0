package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.sql.syntax.IntervalUnit;
import dev.leastwise.driver.sql.syntax.Syntax;
import dev.leastwise.driver.type.SqlType;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Adds intervals to dates and times. There is no interval type, so that is all that an interval can do. */
final class Intervals {
    /** An interval is months, days and microseconds, which are added in that order. */
    private static final List<String> FIELDS = List.of("month", "day", "microsecond");

    private record Step(Expr amount, String unit) {}

    private Intervals() {}

    /** Binds a sum or difference of a value and an interval. Returns null for any other call. */
    static @Nullable Expr shift(ExprBinder exprs, Syntax.Call call) {
        boolean adds = call.function().equals("+") || call.function().equals("date_add");
        if (call.arguments().size() != 2 || !(adds || call.function().equals("-"))) {
            return null;
        }
        int interval = adds && isInterval(call.arguments().get(0)) ? 0 : 1;
        if (!isInterval(call.arguments().get(interval))) {
            return null;
        }
        Expr value = exprs.bind(call.arguments().get(1 - interval), SqlType.TIMESTAMP);
        for (Step step : steps(exprs, call.arguments().get(interval))) {
            Expr amount = adds ? step.amount() : Typing.call("-", List.of(step.amount()));
            value = Typing.call("add_interval", List.of(value, amount, Typing.literal(step.unit())));
        }
        return value;
    }

    /** Returns whether this is an interval, or a multiple of one. */
    private static boolean isInterval(Syntax syntax) {
        return syntax instanceof Syntax.Interval
                || (syntax instanceof Syntax.Call call
                        && call.function().equals("*")
                        && call.arguments().size() == 2
                        && (call.arguments().get(0) instanceof Syntax.Interval
                                || call.arguments().get(1) instanceof Syntax.Interval));
    }

    private static List<Step> steps(ExprBinder exprs, Syntax syntax) {
        if (syntax instanceof Syntax.Interval interval) {
            Expr amount = exprs.bind(interval.amount(), SqlType.BIGINT);
            if (amount instanceof Expr.Literal literal && literal.value() instanceof String text) {
                return parse(text + " " + interval.unit());
            } else if (!IntervalUnit.isUnit(interval.unit())) {
                throw malformed();
            }
            return List.of(new Step(amount, IntervalUnit.singular(interval.unit())));
        }
        List<Syntax> factors = ((Syntax.Call) syntax).arguments();
        int interval = factors.get(0) instanceof Syntax.Interval ? 0 : 1;
        List<Step> steps = new ArrayList<>();
        for (Step step : steps(exprs, factors.get(interval))) {
            Expr factor = exprs.bind(factors.get(1 - interval), SqlType.BIGINT);
            steps.add(new Step(
                    Typing.call("*", List.of(Typing.cast(step.amount(), SqlType.BIGINT), factor)), step.unit()));
        }
        return steps;
    }

    /** Reads a text such as {@code 1 year 2 days}. */
    private static List<Step> parse(String text) {
        String[] words = text.strip().split("\\s+", -1);
        Map<String, BigDecimal> totals = new HashMap<>();
        for (int i = 0; i < words.length; i += 2) {
            IntervalUnit unit = i + 1 < words.length ? IntervalUnit.named(words[i + 1]) : null;
            if (unit == null || !words[i].matches("[-+]?\\d{1,18}(\\.\\d{1,9})?")) {
                throw malformed();
            }
            BigDecimal amount = new BigDecimal(words[i]);
            if (!unit.field().equals("microsecond")
                    && amount.stripTrailingZeros().scale() > 0) {
                throw malformed();
            }
            totals.merge(unit.field(), amount.multiply(BigDecimal.valueOf(unit.size())), BigDecimal::add);
        }
        List<Step> steps = new ArrayList<>();
        for (String field : FIELDS) {
            BigDecimal total = totals.get(field);
            if (total != null) {
                steps.add(new Step(Typing.cast(Typing.literal(total.toBigInteger()), SqlType.BIGINT), field));
            }
        }
        return steps;
    }

    private static Failure malformed() {
        return new Failure(
                SqlState.BAD_DATE_TIME,
                "An INTERVAL takes whole amounts with units, as in INTERVAL 3 DAY or INTERVAL '1 year 2 months'.");
    }
}
