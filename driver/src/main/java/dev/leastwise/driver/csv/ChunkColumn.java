package dev.leastwise.driver.csv;

import java.nio.charset.StandardCharsets;

/**
 * One column of a chunk.
 *
 * @param bounds the start and end in {@code bytes} of each row's cell
 */
record ChunkColumn(byte[] bytes, int[] bounds, int rows) {
    int from(int row) {
        return bounds[2 * row];
    }

    int to(int row) {
        return bounds[2 * row + 1];
    }

    String text(int row) {
        return new String(bytes, from(row), to(row) - from(row), StandardCharsets.UTF_8);
    }
}
