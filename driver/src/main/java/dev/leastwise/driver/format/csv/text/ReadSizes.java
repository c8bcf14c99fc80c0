package dev.leastwise.driver.format.csv.text;

/**
 * How much is read at a time, in bytes. Tests shrink these to put a boundary at every place.
 *
 * @param smallFile the largest file that is typed exactly when it is first looked at
 * @param sample what a larger file is typed from
 * @param chunk one thread's share of a parallel pass; it should fit in the processor's cache
 * @param tail the end of a file, where footnotes are looked for; at least 1
 */
public record ReadSizes(int smallFile, int sample, int chunk, int firstBatch, int batch, int tail) {
    public static final ReadSizes DEFAULT = new ReadSizes(4 << 20, 256 << 10, 448 << 10, 64 << 10, 1 << 20, 8 << 10);
}
