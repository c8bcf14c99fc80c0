package dev.leastwise.driver.format.csv.text;

import dev.leastwise.engine.Budget;
import java.util.Arrays;

/** A reusable buffer of whole rows. */
public final class CsvChunk {
    public byte[] bytes = new byte[Swar.SLACK];
    public int length;

    /** Where it ends in the file, in uncompressed and transcoded bytes. */
    public long end;

    /** Whether the file ends here. */
    public boolean last;

    /** Whether the first row has a field past the limit, so that its end was not looked for. */
    public boolean overlong;

    public void copyFrom(CsvChunk other, Budget budget) {
        ensure(other.length, budget);
        System.arraycopy(other.bytes, 0, bytes, 0, other.length);
        length = other.length;
        end = other.end;
        last = other.last;
        overlong = other.overlong;
    }

    /** Makes room for {@code capacity} bytes, and keeps the content. */
    public void ensure(int capacity, Budget budget) {
        if (bytes.length < capacity + Swar.SLACK) {
            budget.reserve((long) capacity + Swar.SLACK - bytes.length);
            bytes = Arrays.copyOf(bytes, capacity + Swar.SLACK);
        }
    }
}
