package dev.leastwise.driver.csv;

/**
 * What the cells seen so far say about a column. Merging is commutative, associative and idempotent, so the type that
 * follows from it does not depend on chunks, threads, or how often a cell is seen.
 */
final class TypeEvidence {
    /** A cell that is neither missing, nor NaN or infinity. */
    static final int VALUE = 1;

    /** NA or one of its kin. */
    static final int MARKER = 1 << 1;

    static final int NOT_FINITE = 1 << 2;

    /** A whole number without separators. */
    static final int BARE_NUMBER = 1 << 3;

    /** A number such as 1.234, whose value depends on the decimal mark. */
    static final int OPEN_POINT = 1 << 4;

    /** A number such as 1,234. */
    static final int OPEN_COMMA = 1 << 5;

    /** A date that is not spelled with the year first or a named month. */
    static final int ORDERED_DATE = 1 << 6;

    /** A date such as 01/02/2024, whose value depends on the order. */
    static final int OPEN_DATE = 1 << 7;

    static final int SHORT_YEAR = 1 << 8;
    static final int CLOCK = 1 << 9;
    static final int ZONED = 1 << 10;
    static final int UNZONED = 1 << 11;
    static final int NANOS = 1 << 12;
    static final int FAR_DATE = 1 << 13;

    /** The bits of each {@link CellForm} that all cells fit, apart from text. */
    int forms;

    int seen;
    final Numbers withPoint = new Numbers();
    final Numbers withComma = new Numbers();

    private TypeEvidence(int forms) {
        this.forms = forms;
    }

    /** Returns the evidence of no cells. */
    static TypeEvidence none() {
        return new TypeEvidence(~CellForm.TEXT.bit);
    }

    static TypeEvidence ofText() {
        return new TypeEvidence(0);
    }

    /** Returns whether the column is text, whatever else it holds. */
    boolean provesText() {
        return forms == 0;
    }

    boolean allows(CellForm form) {
        return (forms & form.bit) != 0;
    }

    /** Returns whether any of {@code flags} has been seen. */
    boolean saw(int flags) {
        return (seen & flags) != 0;
    }

    Numbers numbers(CellForm form) {
        return form == CellForm.DECIMAL_COMMA ? withComma : withPoint;
    }

    void merge(TypeEvidence other) {
        forms &= other.forms;
        seen |= other.seen;
        withPoint.merge(other.withPoint);
        withComma.merge(other.withComma);
    }

    TypeEvidence copy() {
        TypeEvidence copy = none();
        copy.merge(this);
        return copy;
    }

    /** What the cells are when they are read with one decimal mark. */
    static final class Numbers {
        int wholeDigits;
        int scale;
        boolean fractional;
        boolean marked;
        boolean grouped;
        boolean pastLong;
        boolean pastDouble;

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
