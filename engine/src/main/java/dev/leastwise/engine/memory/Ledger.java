package dev.leastwise.engine.memory;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.parallel.Parallel;
import java.util.Arrays;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The reservation of one build. It knows which arrays the build made, so a step may free its input without knowing whether
 * that is scratch or a column of an atom, and what is left at the end is the size of the result.
 */
public final class Ledger extends Reservation {
    private final IdentityHashMap<Object, Long> sizes = new IdentityHashMap<>();

    public Ledger(Budget budget) {
        super(budget);
    }

    public int[] ints(long length) {
        reserve(length * Integer.BYTES);
        return own(new int[Math.toIntExact(length)], length * Integer.BYTES);
    }

    /** Makes several arrays. Large ones are made in parallel, since clearing fresh memory is slow. */
    public int[][] intsEach(long... lengths) {
        int[][] arrays = new int[lengths.length][];
        if (lengths[0] > 4 * Parallel.CHUNK) {
            Parallel.forEach(this, lengths.length, i -> arrays[i] = ints(lengths[i]));
        } else {
            Arrays.setAll(arrays, i -> ints(lengths[i]));
        }
        return arrays;
    }

    public long[] longs(long length) {
        reserve(length * Long.BYTES);
        return own(new long[Math.toIntExact(length)], length * Long.BYTES);
    }

    public byte[] bytes(int length) {
        reserve(length);
        return own(new byte[length], length);
    }

    /** Returns {@code values[indexes[i]]} for each i. */
    public int[] gather(int[] values, int[] indexes) {
        return own(Allocate.gather(this, values, indexes), (long) indexes.length * Integer.BYTES);
    }

    /** Gives back an array, unless it was made elsewhere or has been given back already. */
    public synchronized void free(@Nullable Object array) {
        Long bytes = sizes.remove(array);
        if (bytes != null) {
            release(bytes);
        }
    }

    private synchronized <T> T own(T array, long bytes) {
        sizes.put(array, bytes);
        return array;
    }
}
