package dev.leastwise.driver.format.csv;

import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import dev.leastwise.driver.format.csv.value.CellForm;
import dev.leastwise.driver.format.csv.value.ColumnReading;
import dev.leastwise.driver.format.csv.value.DateOrder;
import dev.leastwise.driver.format.csv.value.NumberReader;
import dev.leastwise.driver.format.csv.value.TypeEvidence;
import dev.leastwise.driver.type.SqlType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns the evidence on a column into its reading.
 *
 * @param forced the type that the user gave the column
 * @param fileMark the decimal mark that the first rows of the file prove, in any column, if they prove just one
 */
record TypeRules(
        String name,
        @Nullable SqlType forced,
        CsvOptions options,
        int delimiter,
        @Nullable CellForm fileMark) {
    private static final int USUAL_PRECISION = 38;

    /**
     * A reading, and what the user is told about it.
     *
     * @param doubt the warning, or nothing
     * @param fits false if the cells do not fit the type that was forced
     */
    record Choice(ColumnReading reading, String note, String doubt, boolean fits) {
        private static Choice text(String note, String doubt) {
            return new Choice(ColumnReading.TEXT, note, doubt, true);
        }
    }

    /** Returns the decimal mark that some columns prove and none contradicts. */
    static @Nullable CellForm provenMark(List<TypeEvidence> columns) {
        boolean point = false;
        boolean comma = false;
        for (TypeEvidence column : columns) {
            point |= column.provenMark() == CellForm.DECIMAL_POINT;
            comma |= column.provenMark() == CellForm.DECIMAL_COMMA;
        }
        return point == comma ? null : point ? CellForm.DECIMAL_POINT : CellForm.DECIMAL_COMMA;
    }

    Choice choose(TypeEvidence evidence) {
        if (forced != null) {
            return chooseForced(forced, evidence);
        } else if (!evidence.saw(TypeEvidence.VALUE)) {
            return Choice.text("", "");
        } else if (evidence.allows(CellForm.BOOLEAN)) {
            return typed(SqlType.BOOLEAN, CellForm.BOOLEAN, evidence, List.of(), "");
        } else if (evidence.allows(CellForm.TIME)) {
            return typed(SqlType.TIME, CellForm.TIME, evidence, List.of(), "");
        } else if (evidence.allows(CellForm.ANY_NUMBER)) {
            return chooseNumber(evidence);
        }
        return evidence.allows(CellForm.ANY_DATE) ? chooseDate(evidence) : Choice.text("", "");
    }

    private Choice chooseForced(SqlType type, TypeEvidence evidence) {
        if (type.kind() == SqlType.Kind.VARCHAR) {
            return Choice.text("set by types", "");
        }
        CellForm form = type.isNumber()
                ? CellForm.ANY_NUMBER
                : type.kind() == SqlType.Kind.BOOLEAN
                        ? CellForm.BOOLEAN
                        : type.kind() == SqlType.Kind.TIME ? CellForm.TIME : CellForm.ANY_DATE;
        if (!evidence.allows(form)) {
            return misfit();
        }
        return switch (form) {
            case ANY_NUMBER -> chooseNumber(evidence);
            case ANY_DATE -> chooseDate(evidence);
            default -> typed(type, form, evidence, List.of(), "");
        };
    }

    private static Choice misfit() {
        return new Choice(ColumnReading.TEXT, "", "", false);
    }

    private Choice leftAsText(String note, String doubt) {
        return forced != null ? misfit() : Choice.text(note, "was left as text: " + doubt);
    }

    private Choice typed(SqlType type, CellForm form, TypeEvidence evidence, List<String> remarks, String doubt) {
        List<String> notes = new ArrayList<>(remarks);
        if (forced != null) {
            notes.add(0, "set by types");
        }
        if (evidence.saw(TypeEvidence.MARKER)) {
            notes.add("NA and its kin are NULL");
        }
        return new Choice(new ColumnReading(type, form), String.join(", ", notes), doubt, true);
    }

    private Choice chooseNumber(TypeEvidence evidence) {
        if (forced == null && evidence.spellings().areAddresses()) {
            return Choice.text("addresses", "");
        }
        CellForm form = options.decimalMark();
        if (form == null && evidence.leavesMarkOpen()) {
            form = options.hints().marks().get(Names.fold(name));
        }
        boolean open = form == null && evidence.leavesMarkOpen();
        if (form == null) {
            form = open
                    ? likelyMark(evidence)
                    : evidence.allows(CellForm.DECIMAL_POINT) ? CellForm.DECIMAL_POINT : CellForm.DECIMAL_COMMA;
        }
        if (!evidence.allows(form)) {
            return leftAsText(
                    "mixed decimal marks",
                    options.decimalMark() != null
                            ? "its numbers do not fit decimalSeparator."
                            : "it mixes decimal points and commas, so no decimalSeparator fits it. Mend the file.");
        }
        TypeEvidence.Numbers numbers = evidence.numbers(form);
        SqlType type = forced != null ? forced : numberType(numbers, evidence);
        if (type == null || !holds(type, numbers, evidence)) {
            return leftAsText("too precise", "no type holds all its numbers exactly. Set types to read it as DOUBLE.");
        }
        List<String> notes = new ArrayList<>();
        if (form == CellForm.DECIMAL_COMMA && numbers.marked) {
            notes.add("decimal comma");
        }
        if (numbers.grouped) {
            notes.add("grouped thousands");
        }
        String doubt = forced != null ? "" : Lookalikes.doubt(name, evidence, form);
        return typed(
                type,
                form,
                evidence,
                notes,
                doubt.isEmpty() && open && isDoubtful(form, evidence) ? markDoubt(form, evidence) : doubt);
    }

    /** Returns whether nothing in the file or its overrides tells the column's decimal mark, and the mark matters. */
    boolean guessesMark(TypeEvidence evidence) {
        return evidence.leavesMarkOpen()
                && fileMark == null
                && options.decimalMark() == null
                && !options.hints().marks().containsKey(Names.fold(name))
                && (forced == null || !forced.isInteger());
    }

    /** Chooses for a column in which every separator could be either a decimal mark or a separator of thousands. */
    private CellForm likelyMark(TypeEvidence evidence) {
        boolean commas = evidence.saw(TypeEvidence.OPEN_COMMA);
        if (forced != null && forced.isInteger()) {
            return commas ? CellForm.DECIMAL_POINT : CellForm.DECIMAL_COMMA;
        } else if (delimiter == ',' && !commas) {
            return CellForm.DECIMAL_POINT;
        }
        return fileMark != null
                ? fileMark
                : delimiter == ';' && commas ? CellForm.DECIMAL_COMMA : CellForm.DECIMAL_POINT;
    }

    private boolean isDoubtful(CellForm form, TypeEvidence evidence) {
        if (fileMark != null) {
            return form != fileMark || (form == CellForm.DECIMAL_COMMA && delimiter != ';');
        } else if (evidence.saw(TypeEvidence.OPEN_COMMA)) {
            return delimiter != ',' || evidence.saw(TypeEvidence.OPEN_POINT);
        }
        // Three decimals in every cell are a format; beside bare numbers they look like thousands.
        return delimiter == ';' || evidence.saw(TypeEvidence.BARE_NUMBER);
    }

    private static String markDoubt(CellForm form, TypeEvidence evidence) {
        boolean commas = evidence.saw(TypeEvidence.OPEN_COMMA);
        boolean decimal = commas == (form == CellForm.DECIMAL_COMMA);
        return "is ambiguous: numbers like " + (commas ? "1,234" : "1.234") + " were read as "
                + (decimal ? "decimals, not thousands" : "thousands, not decimals")
                + ". Set decimalSeparator to point or comma.";
    }

    private static @Nullable SqlType numberType(TypeEvidence.Numbers numbers, TypeEvidence evidence) {
        if (numbers.fractional ? !numbers.pastDouble : !numbers.pastLong) {
            return numbers.fractional ? SqlType.DOUBLE : SqlType.BIGINT;
        }
        // Generous, so that a slightly larger value does not change the type again.
        int digits = numbers.wholeDigits + numbers.scale;
        int precision = digits <= SqlType.LONG_DIGITS ? SqlType.LONG_DIGITS : Math.max(USUAL_PRECISION, digits);
        return digits > NumberReader.LONGEST || evidence.saw(TypeEvidence.NOT_FINITE)
                ? null
                : SqlType.decimal(precision, numbers.scale);
    }

    private static boolean holds(SqlType type, TypeEvidence.Numbers numbers, TypeEvidence evidence) {
        if (type.kind() == SqlType.Kind.DECIMAL) {
            return !evidence.saw(TypeEvidence.NOT_FINITE)
                    && numbers.scale <= type.scale()
                    && numbers.wholeDigits <= type.precision() - type.scale();
        }
        return type.kind() == SqlType.Kind.DOUBLE || !(numbers.fractional || numbers.pastLong);
    }

    private Choice chooseDate(TypeEvidence evidence) {
        DateOrder order = options.dateOrder();
        if (order == null) {
            boolean dayFirst = evidence.allows(CellForm.DAY_FIRST);
            if (dayFirst && evidence.allows(CellForm.MONTH_FIRST) && evidence.saw(TypeEvidence.OPEN_DATE)) {
                return Choice.text(
                        "day or month first",
                        "was left as text: its dates could have the day or the month first. Set dateOrder to DMY or MDY.");
            }
            order = dayFirst ? DateOrder.DMY : DateOrder.MDY;
        }
        if (!evidence.allows(CellForm.of(order))) {
            return leftAsText(
                    "dates in another order",
                    evidence.allows(CellForm.YEAR_FIRST)
                            ? "its dates seem to have the year first. Set dateOrder to YMD."
                            : options.dateOrder() != null
                                    ? "its dates do not fit dateOrder=" + order + "."
                                    : "it mixes day-first and month-first dates, so no dateOrder fits it. Mend the file.");
        }
        SqlType type = dateType(evidence);
        if (type == null) {
            return leftAsText(
                    "mixed timestamps",
                    evidence.saw(TypeEvidence.ZONED) && evidence.saw(TypeEvidence.UNZONED)
                            ? "only some of its times have a zone. Set types to TIMESTAMPTZ to read the others as UTC."
                            : "it has nanoseconds, and also dates outside the years 1679 to 2260.");
        }
        List<String> notes = new ArrayList<>();
        if (evidence.saw(TypeEvidence.ORDERED_DATE)) {
            notes.add(order.description);
        }
        String doubt = "";
        if (evidence.saw(TypeEvidence.SHORT_YEAR)) {
            notes.add("years 1969 to 2068");
            doubt = options.dateOrder() != null || forced != null
                    ? ""
                    : "has two-digit years, which were read as 1969 to 2068. Set dateOrder to confirm it, or types to keep text.";
        }
        return typed(type, CellForm.of(order), evidence, notes, doubt);
    }

    /** Returns null if no type holds the values, or the forced one does not. */
    private @Nullable SqlType dateType(TypeEvidence evidence) {
        boolean nanos = evidence.saw(TypeEvidence.NANOS);
        SqlType.Kind own = evidence.saw(TypeEvidence.ZONED)
                ? SqlType.Kind.TIMESTAMP_TZ
                : evidence.saw(TypeEvidence.CLOCK) ? SqlType.Kind.TIMESTAMP : SqlType.Kind.DATE;
        SqlType.Kind kind = forced != null ? forced.kind() : own;
        boolean mixed = forced == null && evidence.saw(TypeEvidence.ZONED) && evidence.saw(TypeEvidence.UNZONED);
        boolean widens = kind == own || kind == SqlType.Kind.TIMESTAMP_TZ || own == SqlType.Kind.DATE;
        if (mixed || !widens || (nanos && evidence.saw(TypeEvidence.FAR_DATE))) {
            return null;
        }
        return kind == SqlType.Kind.DATE ? SqlType.DATE : new SqlType(kind, 0, nanos ? 9 : 6);
    }
}
