package dev.leastwise.driver.expr;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.expr.value.Decimals;
import dev.leastwise.driver.expr.value.MomentText;
import dev.leastwise.driver.expr.value.Moments;
import dev.leastwise.driver.expr.value.NumberText;
import dev.leastwise.driver.expr.value.Texts;
import dev.leastwise.driver.type.Bytes;
import dev.leastwise.driver.type.SqlType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.HexFormat;

/** Converts values from one type to another. */
final class Casts {
    private Casts() {}

    /** Refuses a pair of types between which no value converts. */
    static void check(SqlType from, SqlType to) {
        boolean possible = from.equals(to)
                || from.equals(SqlType.NULL)
                || from.equals(SqlType.VARCHAR)
                || to.equals(SqlType.VARCHAR)
                || (isNumeric(from) && isNumeric(to))
                || (Moments.hasDate(from) && Moments.hasDate(to))
                || (from.isTimestamp() && to.equals(SqlType.TIME));
        if (!possible) {
            throw new Failure(SqlState.WRONG_TYPE, "A value of type " + from + " cannot be used as " + to + ".");
        }
    }

    static Cell cell(Cell operand, SqlType to) {
        SqlType from = operand.type;
        Operation cast = new Operation("cast", to, operand);
        if (from.equals(to)) {
            return operand;
        } else if (from.equals(SqlType.NULL)) {
            return new Held(to, null);
        } else if (to.equals(SqlType.VARCHAR)) {
            return cast.object(() -> Values.toText(from, storedIn(operand)));
        } else if (from.equals(SqlType.VARCHAR)) {
            return fromText(cast);
        } else if (Moments.hasDate(from)) {
            return fromMoment(cast, operand);
        } else if (to.equals(SqlType.BOOLEAN)) {
            return cast.truth(() -> !isZero(operand));
        } else if (to.storage() == SqlType.Storage.DOUBLE) {
            return toFloating(cast, operand);
        }
        return from.storage() == SqlType.Storage.DOUBLE ? fromFloating(cast, operand) : betweenExact(cast, operand);
    }

    /** Gives NULL where the conversion fails, but not where the operand does. */
    static Cell tryCell(Cell operand, SqlType to) {
        Held held = new Held(operand.type, null);
        Cell converted = cell(held, to);
        return new Cell(to) {
            @Override
            public boolean evaluate() {
                boolean present = held.take(operand);
                try {
                    return present && copy(converted);
                } catch (Failure doesNotConvert) {
                    return false;
                }
            }
        };
    }

    private static boolean isNumeric(SqlType type) {
        return type.isNumber() || type.equals(SqlType.BOOLEAN);
    }

    private static Object storedIn(Cell evaluated) {
        return switch (evaluated.type.storage()) {
            case LONG -> Long.valueOf(evaluated.whole);
            case DOUBLE -> Double.valueOf(evaluated.real);
            case OBJECT -> evaluated.object;
        };
    }

    static boolean isZero(Cell number) {
        return switch (number.type.storage()) {
            case LONG -> number.whole == 0;
            case DOUBLE -> number.real == 0;
            case OBJECT -> Decimals.of(number).signum() == 0;
        };
    }

    private static Cell fromText(Operation cast) {
        SqlType to = cast.type;
        return switch (to.kind()) {
            case BOOLEAN -> cast.truth(() -> parseBoolean(cast.text(0)));
            case REAL, DOUBLE -> cast.real(() -> NumberText.floating(cast.text(0), to));
            case VARBINARY -> cast.object(() -> parseBinary(cast.text(0)));
            case DATE, TIME, TIMESTAMP, TIMESTAMP_TZ -> cast.whole(() -> MomentText.parse(cast.text(0), to));
            default -> cast.exact(() -> NumberText.exact(cast.text(0), to));
        };
    }

    private static Cell fromMoment(Operation cast, Cell operand) {
        if (cast.type.equals(SqlType.TIME)) {
            return cast.whole(() -> Moments.nanoOfDay(operand));
        }
        long tick = Moments.nanosPerTick(cast.type);
        return cast.type.isTimestamp()
                ? cast.whole(() -> Moments.roundedCount(operand, tick))
                : cast.whole(() -> Moments.day(operand));
    }

    private static Cell toFloating(Operation cast, Cell operand) {
        boolean single = cast.type.equals(SqlType.REAL);
        int scale = operand.type.scale();
        SqlType.Storage storage = operand.type.storage();
        if (storage == SqlType.Storage.DOUBLE) {
            return cast.real(
                    () -> single && Double.isFinite(operand.real) ? finite((float) operand.real) : operand.real);
        } else if (storage == SqlType.Storage.LONG && !single) {
            return cast.real(() -> Decimals.toDouble(operand.whole, scale));
        } else if (storage == SqlType.Storage.LONG && scale == 0) {
            return cast.real(() -> (float) operand.whole);
        }
        return cast.real(() -> finite(
                single
                        ? Decimals.of(operand).floatValue()
                        : Decimals.of(operand).doubleValue()));
    }

    /** Halves go to the even integer, but away from zero in a DECIMAL. */
    private static Cell fromFloating(Operation cast, Cell operand) {
        if (cast.type.isInteger()) {
            return cast.whole(() -> toLong(Math.rint(operand.real)));
        }
        int scale = cast.type.scale();
        double factor = Math.pow(10, scale);
        return cast.exact(() -> {
            double scaled = Decimals.roundHalfUp(finite(operand.real) * factor);
            return Math.abs(scaled) < (double) Decimals.EXACT_DOUBLES
                    ? BigDecimal.valueOf((long) scaled, scale)
                    : new BigDecimal(operand.real);
        });
    }

    private static Cell betweenExact(Operation cast, Cell operand) {
        if (operand.type.storage() != SqlType.Storage.LONG || cast.type.storage() != SqlType.Storage.LONG) {
            return cast.exact(() -> Decimals.of(operand));
        }
        int gained = cast.type.scale() - operand.type.scale();
        long factor = Decimals.power(Math.abs(gained));
        return gained >= 0
                ? cast.whole(() -> Math.multiplyExact(operand.whole, factor))
                : cast.whole(() -> Decimals.divide(operand.whole, factor, RoundingMode.HALF_UP));
    }

    /** Returns a whole double as a long, or throws an ArithmeticException. */
    static long toLong(double whole) {
        if (whole >= -0x1p63 && whole < 0x1p63) {
            return (long) whole;
        }
        throw new ArithmeticException();
    }

    private static double finite(double value) {
        if (!Double.isFinite(value)) {
            throw new ArithmeticException();
        }
        return value;
    }

    private static boolean parseBoolean(String text) {
        return switch (Names.fold(text)) {
            case "true", "t", "yes", "y", "1" -> true;
            case "false", "f", "no", "n", "0" -> false;
            default -> throw Texts.unreadable(text, SqlType.BOOLEAN);
        };
    }

    private static Bytes parseBinary(String text) {
        byte[] bytes = new byte[text.length()];
        int count = 0;
        int at = 0;
        while (at < text.length()) {
            char c = text.charAt(at);
            if (c != '\\' && c < 0x80) {
                bytes[count++] = (byte) c;
                at++;
            } else if (text.startsWith("\\x", at)
                    && at + 4 <= text.length()
                    && HexFormat.isHexDigit(text.charAt(at + 2))
                    && HexFormat.isHexDigit(text.charAt(at + 3))) {
                bytes[count++] = (byte) HexFormat.fromHexDigits(text, at + 2, at + 4);
                at += 4;
            } else {
                throw Texts.unreadable(text, "VARBINARY, which is ASCII with other bytes as \\xFF");
            }
        }
        return new Bytes(Arrays.copyOf(bytes, count));
    }
}
