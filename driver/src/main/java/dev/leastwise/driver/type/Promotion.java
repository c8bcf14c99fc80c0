package dev.leastwise.driver.type;

import java.util.Optional;

/** Which types mix without an explicit cast, and what they become. */
public final class Promotion {
    private Promotion() {}

    /** Returns the narrowest type that holds both, or nothing if they cannot be compared. */
    public static Optional<SqlType> common(SqlType left, SqlType right) {
        if (left.equals(right) || givesWay(right, left)) {
            return Optional.of(left);
        } else if (givesWay(left, right)) {
            return Optional.of(right);
        } else if (left.isNumber() && right.isNumber()) {
            return Optional.of(commonNumber(left, right));
        } else if (left.isTimestamp() && right.isTimestamp()) {
            SqlType.Kind kind = left.kind() == right.kind() ? left.kind() : SqlType.Kind.TIMESTAMP_TZ;
            return Optional.of(new SqlType(kind, 0, Math.max(left.scale(), right.scale())));
        }
        return Optional.empty();
    }

    /** Returns whether {@code from} becomes {@code to} without being asked. Such a cast never reverses an order. */
    public static boolean widens(SqlType from, SqlType to) {
        return common(from, to).equals(Optional.of(to));
    }

    /** Returns the most digits that an integer or a DECIMAL has before its point. */
    public static int wholeDigits(SqlType type) {
        return switch (type.kind()) {
            case TINYINT -> 3;
            case SMALLINT -> 5;
            case INTEGER -> 10;
            case BIGINT -> 19;
            default -> type.precision() - type.scale();
        };
    }

    private static boolean givesWay(SqlType type, SqlType other) {
        return switch (type.kind()) {
            case NULL -> true;
            case BOOLEAN -> other.isNumber();
            case DATE -> other.isTimestamp();
            default -> false;
        };
    }

    private static SqlType commonNumber(SqlType left, SqlType right) {
        if (left.equals(SqlType.DOUBLE) || right.equals(SqlType.DOUBLE)) {
            return SqlType.DOUBLE;
        } else if (left.equals(SqlType.REAL) || right.equals(SqlType.REAL)) {
            return SqlType.REAL;
        } else if (left.isInteger() && right.isInteger()) {
            return wholeDigits(left) > wholeDigits(right) ? left : right;
        }
        int scale = Math.max(left.scale(), right.scale());
        return SqlType.decimal(Math.max(wholeDigits(left), wholeDigits(right)) + scale, scale);
    }
}
