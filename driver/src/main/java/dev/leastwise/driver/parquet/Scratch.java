package dev.leastwise.driver.parquet;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.support.Allocate;

/** The working memory of one {@link ChunkReader}, which the next one takes over. */
final class Scratch {
    /** Entries that are decoded at a time: few enough for the processor's cache. */
    static final int BLOCK = 4096;

    final Buffer stored;
    final Buffer uncompressed;
    final Buffer plain;
    final Buffer prefixes;
    final Buffer lengths;
    final int[] definitions;
    final int[] repetitions;
    final int[] ids;

    /** Takes the most entries that will be asked for at a time. */
    Scratch(int block, Budget budget) {
        stored = new Buffer(budget);
        uncompressed = new Buffer(budget);
        plain = new Buffer(budget);
        prefixes = new Buffer(budget);
        lengths = new Buffer(budget);
        definitions = Allocate.ints(budget, block);
        repetitions = Allocate.ints(budget, block);
        ids = Allocate.ints(budget, block);
    }

    int block() {
        return ids.length;
    }
}
