package dev.leastwise.driver.endtoend.wide;

import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.function.Supplier;

/** Literals and parameters, with values that the tables hold too. */
final class RandomConstants {
    private final Dice dice;
    private final Wording wording;
    private boolean parameters;

    RandomConstants(Dice dice, Wording wording) {
        this.dice = dice;
        this.wording = wording;
        parameters = dice.chance(35);
    }

    /** For what must be recognised when it is repeated: two {@code ?} are never the same expression. */
    <T> T withoutParameters(Supplier<T> maker) {
        boolean before = parameters;
        parameters = false;
        T made = maker.get();
        parameters = before;
        return made;
    }

    String of(Type type) {
        int n = dice.below(3);
        LocalDateTime moment = moment();
        return switch (type) {
            case INTEGER -> constant(dice.chance(50) ? (Object) n : (Object) (long) n, Integer.toString(n));
            case DECIMAL -> constant(BigDecimal.valueOf(75L * n, 2), BigDecimal.valueOf(75L * n, 2) + "");
            case DOUBLE -> constant(n / 2.0, n / 2.0 + "e0");
            case TEXT -> {
                String text = dice.oneOf("a", "b", "é", "2", "");
                yield constant(text, "'" + text + "'");
            }
            case DATE -> constant(moment.toLocalDate(), "DATE '" + moment.toLocalDate() + "'");
            case TIMESTAMP -> constant(moment, literal(moment, type));
            case TIMESTAMPTZ ->
                constant(
                        moment.atOffset(ZoneOffset.UTC).withOffsetSameInstant(ZoneOffset.ofHours(n)),
                        literal(moment, type));
            case BOOLEAN -> constant(n < 2, n < 2 ? "TRUE" : "FALSE");
        };
    }

    /** A {@link Timestamp} means its fields beside a column without a zone, and its instant beside one with a zone. */
    String timestampBeside(Type type) {
        LocalDateTime moment = moment();
        return constant(
                type == Type.TIMESTAMP ? Timestamp.valueOf(moment) : Timestamp.from(moment.toInstant(ZoneOffset.UTC)),
                literal(moment, type));
    }

    static boolean isConstant(Term term) {
        return !term.sql().contains(" FROM ") && !term.sql().matches(".*(t\\d+\\.|\\(\\*\\)).*");
    }

    String count(int count) {
        return constant(count, Integer.toString(count));
    }

    private LocalDateTime moment() {
        return LocalDate.of(2024, 2, 28).atTime(18, 0).plusHours(6L * dice.below(6));
    }

    private static String literal(LocalDateTime moment, Type type) {
        String text = moment.toString().replace('T', ' ') + ":00";
        return type == Type.TIMESTAMP ? "TIMESTAMP '" + text + "'" : "CAST('" + text + "+00' AS TIMESTAMPTZ)";
    }

    private String constant(Object value, String literal) {
        return parameters && dice.chance(60) ? wording.parameter(value, literal) : literal;
    }
}
