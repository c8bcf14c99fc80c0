package dev.leastwise.driver.endtoend.wide;

import java.util.List;

/** A family of SQL types. Values are compared by what they are worth, so the width within a family is left open. */
enum Type {
    INTEGER,
    DECIMAL,
    DOUBLE,
    TEXT,
    DATE,
    TIMESTAMP,
    TIMESTAMPTZ,
    BOOLEAN;

    /** Returns the types that become this one when they are mixed with it. */
    List<Type> absorbs() {
        return switch (this) {
            case DECIMAL -> List.of(INTEGER, DECIMAL);
            case DOUBLE -> List.of(INTEGER, DECIMAL, DOUBLE);
            case TIMESTAMP -> List.of(DATE, TIMESTAMP);
            case TIMESTAMPTZ -> List.of(DATE, TIMESTAMP, TIMESTAMPTZ);
            default -> List.of(this);
        };
    }

    boolean isNumber() {
        return DOUBLE.absorbs().contains(this);
    }
}
