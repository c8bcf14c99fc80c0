package dev.leastwise.driver.format;

import dev.leastwise.driver.common.Work;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The batches of several parts one after another, with only one part open. */
public final class ChainedBatches implements Batches {
    private final int partCount;
    private final IntFunction<Batches> opener;
    private final Work work;

    /** The first batch of each part that has been reached. Past the last part, the number of batches. */
    private final List<Integer> firstBatches = new ArrayList<>(List.of(0));

    private @Nullable Batches open;
    private int openPart = -1;

    /** How many batches of the open part have been read or counted since it was opened. */
    private int reached;

    public ChainedBatches(int partCount, IntFunction<Batches> opener, Work work) {
        this.partCount = partCount;
        this.opener = opener;
        this.work = work;
    }

    @Override
    public @Nullable Batch read(int index) {
        for (int part = partOf(index); part < partCount; part = after(part, index)) {
            int local = index - firstBatches.get(part);
            Batch batch = approach(part, local).read(local);
            if (batch != null) {
                reached = Math.max(reached, local + 1);
                return batch;
            }
        }
        return null;
    }

    @Override
    public int count(int index) {
        for (int part = partOf(index); part < partCount; part = after(part, index)) {
            int local = index - firstBatches.get(part);
            int count = approach(part, local).count(local);
            if (count >= 0) {
                reached = Math.max(reached, local + 1);
                return count;
            }
        }
        return -1;
    }

    /** Returns the last part that is known to start at or before a batch. */
    private int partOf(int index) {
        int found = Collections.binarySearch(firstBatches, index);
        int part = found >= 0 ? found : -found - 2;
        while (part + 1 < firstBatches.size() && firstBatches.get(part + 1) <= index) {
            part++;
        }
        return part;
    }

    /** Notes that a part ends before {@code index}, which is at most one past the furthest batch, so just there. */
    private int after(int part, int index) {
        firstBatches.add(index);
        return part + 1;
    }

    /** Opens a part if need be, and counts its batches up to {@code local}, which may then be asked for. */
    private Batches approach(int part, int local) {
        Batches batches = open;
        if (batches == null || openPart != part) {
            close();
            work.checkpoint();
            batches = opener.apply(part);
            open = batches;
            openPart = part;
            reached = 0;
        }
        for (; reached < local; reached++) {
            batches.count(reached);
        }
        return batches;
    }

    @Override
    public void close() {
        if (open != null) {
            open.close();
            open = null;
        }
    }
}
