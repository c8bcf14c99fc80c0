package dev.leastwise.driver.csv;

import dev.leastwise.engine.Budget;
import java.util.Arrays;

/** A reusable buffer of whole rows. */
final class Chunk {
    byte[] bytes = new byte[Swar.SLACK];
    int length;

    /** Whether the file ends here. */
    boolean last;

    /** Makes room for {@code capacity} bytes, and keeps the content. */
    void ensure(int capacity, Budget budget) {
        if (bytes.length < capacity + Swar.SLACK) {
            budget.reserve((long) capacity + Swar.SLACK - bytes.length);
            bytes = Arrays.copyOf(bytes, capacity + Swar.SLACK);
        }
    }
}
