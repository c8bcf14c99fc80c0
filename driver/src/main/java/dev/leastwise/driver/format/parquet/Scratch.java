package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.format.parquet.metadata.PageBuffer;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;

/** The working memory of one {@link LeafChunkReader}, which the next one takes over. */
final class Scratch {
    /** Entries that are decoded at a time: few enough for the processor's cache. */
    static final int BLOCK = 4096;

    /** The same for a flat column. With fewer calls, the JIT compiles the loops and not all the code around them. */
    static final int FLAT_BLOCK = 1 << 15;

    final PageBuffer stored;
    final PageBuffer uncompressed;
    final PageBuffer plain;
    final PageBuffer prefixes;
    final PageBuffer lengths;
    private final int block;
    private final Budget budget;
    private int[] definitions = {};
    private int[] repetitions = {};
    private int[] ids = {};

    /** Takes the most entries that will be asked for at a time. */
    Scratch(int block, Budget budget) {
        this.block = block;
        this.budget = budget;
        stored = new PageBuffer(budget);
        uncompressed = new PageBuffer(budget);
        plain = new PageBuffer(budget);
        prefixes = new PageBuffer(budget);
        lengths = new PageBuffer(budget);
    }

    int block() {
        return block;
    }

    int[] definitions() {
        definitions = made(definitions);
        return definitions;
    }

    int[] repetitions() {
        repetitions = made(repetitions);
        return repetitions;
    }

    int[] ids() {
        ids = made(ids);
        return ids;
    }

    /** Most columns need only one of the arrays, or none. */
    private int[] made(int[] array) {
        return array.length == block ? array : Allocate.ints(budget, block);
    }
}
