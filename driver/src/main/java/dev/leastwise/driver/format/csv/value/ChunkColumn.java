package dev.leastwise.driver.format.csv.value;

import java.nio.charset.StandardCharsets;

/**
 * One column of a chunk.
 *
 * @param bounds the start and end in {@code bytes} of each row's cell
 */
public record ChunkColumn(byte[] bytes, int[] bounds, int rows) {
    public int from(int row) {
        return bounds[2 * row];
    }

    public int to(int row) {
        return bounds[2 * row + 1];
    }

    public String text(int row) {
        return new String(bytes, from(row), to(row) - from(row), StandardCharsets.UTF_8);
    }
}
