package dev.leastwise.driver.format.csv.value;

import org.jspecify.annotations.Nullable;

/**
 * What the cells seen so far say about a column. Merging is commutative, associative and idempotent, so the type that
 * follows from it does not depend on chunks, threads, or how often a cell is seen.
 */
public final class TypeEvidence {
    /** A cell that is neither missing, nor NaN or infinity. */
    public static final int VALUE = 1;

    /** NA or one of its kin. */
    public static final int MARKER = 1 << 1;

    public static final int NOT_FINITE = 1 << 2;

    /** A whole number without separators. */
    public static final int BARE_NUMBER = 1 << 3;

    /** A number such as 1.234, whose value depends on the decimal mark. */
    public static final int OPEN_POINT = 1 << 4;

    /** A number such as 1,234. */
    public static final int OPEN_COMMA = 1 << 5;

    /** A date that is not spelled with the year first or a named month. */
    public static final int ORDERED_DATE = 1 << 6;

    /** A date such as 01/02/2024, whose value depends on the order. */
    public static final int OPEN_DATE = 1 << 7;

    public static final int SHORT_YEAR = 1 << 8;
    public static final int CLOCK = 1 << 9;
    public static final int ZONED = 1 << 10;
    public static final int UNZONED = 1 << 11;
    public static final int NANOS = 1 << 12;
    public static final int FAR_DATE = 1 << 13;

    /** The bits of each {@link CellForm} that all cells fit, apart from text. */
    int forms;

    int seen;
    final Numbers withPoint = new Numbers();
    final Numbers withComma = new Numbers();
    final Spellings spellings = new Spellings();

    private TypeEvidence(int forms) {
        this.forms = forms;
    }

    /** Returns the evidence of no cells. */
    public static TypeEvidence none() {
        return new TypeEvidence(~CellForm.TEXT.bit);
    }

    public static TypeEvidence ofText() {
        return new TypeEvidence(0);
    }

    /** Returns whether the column is text, whatever else it holds. */
    public boolean provesText() {
        return forms == 0;
    }

    public boolean allows(CellForm form) {
        return (forms & form.bit) != 0;
    }

    /** Returns whether any of {@code flags} has been seen. */
    public boolean saw(int flags) {
        return (seen & flags) != 0;
    }

    public Numbers numbers(CellForm form) {
        return form == CellForm.DECIMAL_COMMA ? withComma : withPoint;
    }

    public Spellings spellings() {
        return spellings;
    }

    /** Returns the decimal mark if the cells are numbers with just one of the two. */
    public @Nullable CellForm provenMark() {
        boolean point = allows(CellForm.DECIMAL_POINT);
        if (point == allows(CellForm.DECIMAL_COMMA) || spellings.areAddresses()) {
            return null;
        }
        return point ? CellForm.DECIMAL_POINT : CellForm.DECIMAL_COMMA;
    }

    /** Returns whether the cells are numbers with either decimal mark, and not the same ones. */
    public boolean leavesMarkOpen() {
        return allows(CellForm.DECIMAL_POINT) && allows(CellForm.DECIMAL_COMMA) && saw(OPEN_POINT | OPEN_COMMA);
    }

    /** Returns whether no cell has told anything of the type. */
    public boolean isBlank() {
        return !provesText() && !saw(VALUE);
    }

    public void merge(TypeEvidence other) {
        forms &= other.forms;
        seen |= other.seen;
        withPoint.merge(other.withPoint);
        withComma.merge(other.withComma);
        spellings.merge(other.spellings);
    }

    public TypeEvidence copy() {
        TypeEvidence copy = none();
        copy.merge(this);
        return copy;
    }

    /** What the cells are when they are read with one decimal mark. */
    public static final class Numbers {
        public int wholeDigits;
        public int scale;
        public boolean fractional;
        public boolean marked;
        public boolean grouped;
        public boolean pastLong;
        public boolean pastDouble;

        void add(NumberReader number) {
            wholeDigits = Math.max(wholeDigits, number.wholeDigits());
            scale = Math.max(scale, number.scale());
            fractional |= !number.isWhole();
            marked |= number.hasMark;
            grouped |= number.grouped;
            pastLong |= number.isWhole() && !number.fitsLong();
            pastDouble = pastDouble || number.isRoundedByDouble();
        }

        private void merge(Numbers other) {
            wholeDigits = Math.max(wholeDigits, other.wholeDigits);
            scale = Math.max(scale, other.scale);
            fractional |= other.fractional;
            marked |= other.marked;
            grouped |= other.grouped;
            pastLong |= other.pastLong;
            pastDouble |= other.pastDouble;
        }
    }
}
