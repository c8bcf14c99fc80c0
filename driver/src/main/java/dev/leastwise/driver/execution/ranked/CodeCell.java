package dev.leastwise.driver.execution.ranked;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Atom;

/** Reads the value for which one of the engine's integers stands. */
public final class CodeCell extends Cell {
    private final Column values;
    private final int[] codes;
    private final int slot;

    private CodeCell(SqlType type, Column values, int[] codes, int slot) {
        super(type);
        this.values = values;
        this.codes = codes;
        this.slot = slot;
    }

    /** Returns a cell for the value of {@code codes[slot]}, which may be {@link Atom#NULL}. */
    public static Cell of(SqlType type, Column values, int[] codes, int slot) {
        return new CodeCell(type, values, codes, slot);
    }

    @Override
    public boolean evaluate() {
        return codes[slot] != Atom.NULL && values.read(codes[slot], this);
    }
}
