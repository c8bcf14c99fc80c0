package dev.leastwise.driver.expr;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.expr.value.Decimals;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.type.SqlType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;

/** ROUND, TRUNC, FLOOR and CEIL. */
final class Rounding implements FunctionTable {
    @Override
    public Typing.Family family() {
        return Typing.Family.NUMERIC;
    }

    @Override
    public List<String> names() {
        return List.of("round", "trunc", "floor", "ceil");
    }

    @Override
    public Expr bind(Arguments call) {
        boolean takesDigits = call.name().equals("round") || call.name().equals("trunc");
        call.count(1, takesDigits ? 2 : 1);
        Expr value = call.number(0, takesDigits ? SqlType.BIGINT : SqlType.DOUBLE);
        if (!takesDigits && value.type().isInteger()) {
            value = Coercion.cast(value, SqlType.DOUBLE);
        }
        if (call.size() == 1) {
            return call.call(resultType(value.type(), 0), value);
        }
        Expr digits = call.as(1, SqlType.BIGINT);
        if (value.type().kind() == SqlType.Kind.DECIMAL && !(digits instanceof Expr.Literal)) {
            throw new Failure(
                    SqlState.WRONG_TYPE,
                    call.title() + " of a DECIMAL needs a constant number of digits. CAST the value to DOUBLE.");
        }
        long kept = Coercion.valueOf(digits) instanceof Long constant ? constant : 0;
        return call.call(resultType(value.type(), kept), value, digits);
    }

    private static SqlType resultType(SqlType type, long digits) {
        if (type.kind() != SqlType.Kind.DECIMAL) {
            return type;
        }
        int carry = type.scale() == 0 && digits < 0 ? 1 : 0;
        return SqlType.decimal(type.precision() + carry, (int) Math.max(0, Math.min(digits, type.scale())));
    }

    @Override
    public Cell compile(Operation op) {
        RoundingMode mode = switch (op.name) {
            case "round" -> RoundingMode.HALF_UP;
            case "floor" -> RoundingMode.FLOOR;
            case "ceil" -> RoundingMode.CEILING;
            default -> RoundingMode.DOWN;
        };
        Cell value = op.operand(0);
        Cell digits = op.operands.length > 1 ? op.operand(1) : new Held(SqlType.BIGINT, 0L);
        int scale = value.type.scale();
        return switch (op.type.storage()) {
            case DOUBLE -> op.real(() -> round(value.real, digits.whole, mode));
            case LONG -> op.whole(() -> round(value.whole, scale, digits.whole, mode));
            case OBJECT -> op.exact(() -> round(Decimals.of(value), digits.whole, mode));
        };
    }

    /** Returns the unscaled result, whose scale is {@code digits} held between 0 and {@code scale}. */
    private static long round(long unscaled, int scale, long digits, RoundingMode mode) {
        if (digits >= scale) {
            return unscaled;
        } else if (digits < scale - SqlType.LONG_DIGITS) {
            return round(BigDecimal.valueOf(unscaled, scale), digits, mode).longValueExact();
        }
        long rounded = Decimals.divide(unscaled, Decimals.power(scale - (int) digits), mode);
        return digits >= 0 ? rounded : Math.multiplyExact(rounded, Decimals.power((int) -digits));
    }

    private static BigDecimal round(BigDecimal value, long digits, RoundingMode mode) {
        int allGone = -value.precision() - 1;
        return value.setScale((int) Math.max(allGone, Math.min(digits, value.scale())), mode);
    }

    private static double round(double value, long digits, RoundingMode mode) {
        if (digits == 0 || !Double.isFinite(value)) {
            return toWhole(value, mode);
        }
        double factor = Math.pow(10, Math.abs((double) digits));
        double rounded = digits > 0 ? toWhole(value * factor, mode) / factor : toWhole(value / factor, mode) * factor;
        return Double.isFinite(rounded) ? rounded : digits < 0 && Double.isInfinite(factor) ? 0 : value;
    }

    private static double toWhole(double value, RoundingMode mode) {
        return switch (mode) {
            case HALF_UP -> Decimals.roundHalfUp(value);
            case FLOOR -> Math.floor(value);
            case CEILING -> Math.ceil(value);
            default -> value < 0 ? Math.ceil(value) : Math.floor(value);
        };
    }
}
