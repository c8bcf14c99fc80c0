package dev.leastwise.driver.execution.cursor;

import dev.leastwise.driver.type.SqlType;

/** A cell that keeps something for as long as its {@link Block} holds the same answers. */
abstract class BlockCell extends ReadAhead.Numbers {
    final Block block;

    BlockCell(SqlType type, Block block) {
        super(type);
        this.block = block;
    }

    void forget() {
        ints = null;
        longs = null;
        doubles = null;
    }
}
