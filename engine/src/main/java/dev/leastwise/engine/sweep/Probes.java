package dev.leastwise.engine.sweep;

import dev.leastwise.engine.sweep.PivotPositions.Landmark;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The landmarks that counting passes have found, in order. When there are too many, every other one is forgotten. */
final class Probes {
    private static final int MOST_LANDMARKS = 4096;
    private static final int BYTES_PER_LANDMARK = 112;

    private final int capacity;
    private final List<Landmark> landmarks = new ArrayList<>(List.of(Landmark.START));
    private long added;

    Probes(int pivots) {
        capacity = Math.min(MOST_LANDMARKS, pivots) + 1;
    }

    /** Returns the most that this will hold, if no count has more than so many bits. */
    long bytes(int bits) {
        return (long) capacity * (BYTES_PER_LANDMARK + bits / Byte.SIZE);
    }

    /** Returns the number of passes made so far. */
    synchronized long added() {
        return added;
    }

    synchronized @Nullable Landmark at(int pivot) {
        int index = indexOf(pivot);
        return index < 0 ? null : landmarks.get(index);
    }

    synchronized void add(Landmark landmark) {
        added++;
        int index = indexOf(landmark.pivot());
        if (index < 0) {
            landmarks.add(-index - 1, landmark);
        }
        if (landmarks.size() > capacity) {
            List<Landmark> all = List.copyOf(landmarks);
            landmarks.clear();
            for (int i = 0; i < all.size(); i++) {
                if (i % 2 == 0 || i == all.size() - 1) {
                    landmarks.add(all.get(i));
                }
            }
        }
    }

    /** Returns the last landmark at or before a position and, if there is one, the first after it. */
    synchronized List<Landmark> around(BigInteger position) {
        int index =
                Collections.binarySearch(landmarks, new Landmark(0, position), Comparator.comparing(Landmark::before));
        int low = index < 0 ? -index - 2 : index;
        return List.copyOf(landmarks.subList(low, Math.min(landmarks.size(), low + 2)));
    }

    private int indexOf(int pivot) {
        return Collections.binarySearch(
                landmarks, new Landmark(pivot, BigInteger.ZERO), Comparator.comparingInt(Landmark::pivot));
    }
}
