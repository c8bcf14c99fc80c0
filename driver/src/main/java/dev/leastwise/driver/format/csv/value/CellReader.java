package dev.leastwise.driver.format.csv.value;

import dev.leastwise.driver.format.csv.text.Ascii;
import dev.leastwise.driver.type.SqlType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;

/** Reads one cell at a time in every form that its column still allows, and adds what it finds to the evidence. */
public final class CellReader {
    private static final List<String> TRUTHS = List.of("true", "t", "yes", "y", "1");
    private static final List<String> FALSEHOODS = List.of("false", "f", "no", "n", "0");

    private final MissingValues missing;
    private final boolean lenient;
    private final NumberReader point;
    private final NumberReader comma;
    private final TimeReader time = new TimeReader();
    private boolean truth;

    /** The forms of the last cell. */
    private int fits;

    /** A lenient reader is for a column whose type the user gave: 007 and $7 are then numbers, and "yes" is true. */
    public CellReader(MissingValues missing, boolean lenient) {
        this.missing = missing;
        this.lenient = lenient;
        this.point = new NumberReader('.', lenient);
        this.comma = new NumberReader(',', lenient);
    }

    /** Reads a cell, and returns false if it is NULL in a column that is not text. */
    public boolean read(byte[] bytes, int start, int end, TypeEvidence evidence) {
        int from = skipPadding(bytes, start, end);
        int to = dropPadding(bytes, from, end);
        if (missing.isNull(bytes, from, to)) {
            return false;
        }
        fits = evidence.allows(CellForm.ANY_NUMBER) ? readNumber(bytes, from, to, evidence) : 0;
        if (fits == 0
                && (evidence.allows(CellForm.ANY_DATE) || evidence.allows(CellForm.TIME))
                && time.parse(bytes, from, to)) {
            fits = time.hasDate ? dateForms(evidence) : CellForm.TIME.bit;
            evidence.seen |= TypeEvidence.VALUE;
        }
        if (evidence.allows(CellForm.BOOLEAN) && readBoolean(bytes, from, to)) {
            fits |= CellForm.BOOLEAN.bit;
            evidence.seen |= TypeEvidence.VALUE;
        }
        if (fits == 0 && missing.isMarker(bytes, from, to)) {
            evidence.seen |= TypeEvidence.MARKER;
            return false;
        }
        evidence.forms &= fits;
        return true;
    }

    /** Returns the last cell as a long, or as the bits of a double. It means nothing if the cell does not fit. */
    long bits(ColumnReading reading) {
        CellForm form = reading.form();
        SqlType type = reading.type();
        if ((fits & form.bit) == 0) {
            return 0;
        }
        return switch (type.kind()) {
            case BOOLEAN -> truth ? 1 : 0;
            case BIGINT -> number(form).toLong();
            case DOUBLE -> Double.doubleToRawLongBits(number(form).toDouble());
            case DECIMAL -> decimal(reading).unscaledValue().longValue();
            case DATE -> time.epochDay(form.order());
            case TIME -> time.nanoOfDay();
            default -> time.sinceEpoch(form.order(), type.scale() == 9);
        };
    }

    /** Returns the last cell as a decimal. It means nothing if the cell does not fit. */
    BigDecimal decimal(ColumnReading reading) {
        NumberReader number = number(reading.form());
        boolean valid = (fits & reading.form().bit) != 0 && number.finite;
        return (valid ? number.toDecimal() : BigDecimal.ZERO)
                .setScale(reading.type().scale(), RoundingMode.DOWN);
    }

    private NumberReader number(CellForm form) {
        return form == CellForm.DECIMAL_COMMA ? comma : point;
    }

    private int readNumber(byte[] bytes, int from, int to, TypeEvidence evidence) {
        boolean withPoint = evidence.allows(CellForm.DECIMAL_POINT) && point.parse(bytes, from, to);
        boolean withComma = evidence.allows(CellForm.DECIMAL_COMMA) && comma.parse(bytes, from, to);
        if (!withPoint && !withComma) {
            boolean any = point.parse(bytes, from, to) || comma.parse(bytes, from, to);
            evidence.seen |= any ? TypeEvidence.VALUE : 0;
            return any ? CellForm.ANY_NUMBER.bit : 0;
        }
        NumberReader number = withPoint ? point : comma;
        evidence.spellings.add(number, bytes, from, to);
        evidence.seen |= number.finite ? TypeEvidence.VALUE : TypeEvidence.NOT_FINITE;
        if (number.isWhole() && !number.grouped) {
            evidence.seen |= TypeEvidence.BARE_NUMBER;
        } else if (withPoint && withComma && point.hasMark != comma.hasMark) {
            evidence.seen |= point.hasMark ? TypeEvidence.OPEN_POINT : TypeEvidence.OPEN_COMMA;
        }
        if (withPoint) {
            evidence.withPoint.add(point);
        }
        if (withComma) {
            evidence.withComma.add(comma);
        }
        return CellForm.ANY_NUMBER.bit
                | (withPoint ? CellForm.DECIMAL_POINT.bit : 0)
                | (withComma ? CellForm.DECIMAL_COMMA.bit : 0);
    }

    private int dateForms(TypeEvidence evidence) {
        evidence.seen |= (time.hasZone ? TypeEvidence.ZONED : TypeEvidence.UNZONED)
                | (time.hasTime ? TypeEvidence.CLOCK : 0)
                | (time.hasShortYear ? TypeEvidence.SHORT_YEAR : 0)
                | (time.needsOrder ? TypeEvidence.ORDERED_DATE : 0)
                | (time.needsNanos() ? TypeEvidence.NANOS : 0)
                | (time.overflowsNanos() ? TypeEvidence.FAR_DATE : 0)
                | (time.epochDay(DateOrder.DMY) != time.epochDay(DateOrder.MDY) ? TypeEvidence.OPEN_DATE : 0);
        return CellForm.ANY_DATE.bit
                | (time.isValid(DateOrder.DMY) ? CellForm.DAY_FIRST.bit : 0)
                | (time.isValid(DateOrder.MDY) ? CellForm.MONTH_FIRST.bit : 0)
                | (time.isValid(DateOrder.YMD) ? CellForm.YEAR_FIRST.bit : 0);
    }

    private boolean readBoolean(byte[] bytes, int from, int to) {
        for (int i = 0; i < (lenient ? TRUTHS.size() : 1); i++) {
            truth = Ascii.spells(bytes, from, to, TRUTHS.get(i));
            if (truth || Ascii.spells(bytes, from, to, FALSEHOODS.get(i))) {
                return true;
            }
        }
        return false;
    }

    private static int skipPadding(byte[] bytes, int from, int to) {
        int at = from;
        while (at < to && (bytes[at] == ' ' || bytes[at] == '\t' || (at + 1 < to && isNoBreakSpace(bytes, at)))) {
            at += bytes[at] < 0 ? 2 : 1;
        }
        return at;
    }

    private static int dropPadding(byte[] bytes, int from, int to) {
        int at = to;
        while (at > from
                && (bytes[at - 1] == ' '
                        || bytes[at - 1] == '\t'
                        || (at - 1 > from && isNoBreakSpace(bytes, at - 2)))) {
            at -= bytes[at - 1] < 0 ? 2 : 1;
        }
        return at;
    }

    private static boolean isNoBreakSpace(byte[] bytes, int at) {
        return bytes[at] == (byte) 0xC2 && bytes[at + 1] == (byte) 0xA0;
    }
}
