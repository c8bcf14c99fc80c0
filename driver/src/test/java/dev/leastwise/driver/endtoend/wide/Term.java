package dev.leastwise.driver.endtoend.wide;

/** An expression that needs no further parentheses, and what is known of its values. */
record Term(String sql, Type type, Fact fact) {
    enum Fact {
        NONE,
        /** A join to it can exclude the zeros of the other side. */
        POSITIVE,
        /** It is zero only in rows that were excluded. */
        GUARDED_DIVISOR,
        /** It fails as an integer only in rows that were excluded. */
        GUARDED_DIGITS,
        /** Its only zero is -0.0, so that SQL determines the sign of a score over such columns. */
        NEGATIVE_ZERO
    }

    Term(String sql, Type type) {
        this(sql, type, Fact.NONE);
    }

    Term knownAs(Fact known) {
        return new Term(sql, type, known);
    }

    /** Returns this as a column of a table or a subquery. */
    Term in(String alias) {
        return new Term(alias + "." + sql, type, fact);
    }

    boolean isColumn() {
        return sql.matches("t\\d+\\.\\w+");
    }
}
