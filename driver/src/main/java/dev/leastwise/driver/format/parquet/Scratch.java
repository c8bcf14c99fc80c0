package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.format.parquet.metadata.PageBuffer;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;

/** The working memory of one {@link LeafChunkReader}, which the next one takes over. */
final class Scratch {
    /** Entries that are decoded at a time: few enough for the processor's cache. */
    static final int BLOCK = 4096;

    final PageBuffer stored;
    final PageBuffer uncompressed;
    final PageBuffer plain;
    final PageBuffer prefixes;
    final PageBuffer lengths;
    final int[] definitions;
    final int[] repetitions;
    final int[] ids;

    /** Takes the most entries that will be asked for at a time. */
    Scratch(int block, Budget budget) {
        stored = new PageBuffer(budget);
        uncompressed = new PageBuffer(budget);
        plain = new PageBuffer(budget);
        prefixes = new PageBuffer(budget);
        lengths = new PageBuffer(budget);
        definitions = Allocate.ints(budget, block);
        repetitions = Allocate.ints(budget, block);
        ids = Allocate.ints(budget, block);
    }

    int block() {
        return ids.length;
    }
}
