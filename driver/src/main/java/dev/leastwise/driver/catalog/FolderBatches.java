package dev.leastwise.driver.catalog;

import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.engine.memory.Reservation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Streams the files of a folder one after another, with only one of them open. */
final class FolderBatches implements Batches {
    private final List<Part> parts;
    private final FolderSchema schema;
    private final int[] columns;
    private final Work work;

    /** The first batch of each file that has been reached. Past the last file, the number of batches. */
    private final List<Integer> firstBatches = new ArrayList<>(List.of(0));

    private @Nullable Batches open;
    private int openPart = -1;

    /** How many batches of the open file have been read or counted since it was opened. */
    private int reached;

    FolderBatches(FolderSchema schema, int[] columns, Work work) {
        this.parts = schema.parts();
        this.schema = schema;
        this.columns = columns;
        this.work = work;
    }

    @Override
    public @Nullable Batch read(int index) {
        for (int part = partOf(index); part < parts.size(); part = after(part, index)) {
            int local = index - firstBatches.get(part);
            Batch batch = approach(part, local).read(local);
            if (batch != null) {
                reached = Math.max(reached, local + 1);
                try (Reservation memory = new Reservation(work)) {
                    return new Batch(
                            batch.rowCount(),
                            schema.complete(part, columns, batch.columns(), batch.rowCount(), memory));
                }
            }
        }
        return null;
    }

    @Override
    public int count(int index) {
        for (int part = partOf(index); part < parts.size(); part = after(part, index)) {
            int local = index - firstBatches.get(part);
            int count = approach(part, local).count(local);
            if (count >= 0) {
                reached = Math.max(reached, local + 1);
                return count;
            }
        }
        return -1;
    }

    /** Returns the last file that is known to start at or before a batch. */
    private int partOf(int index) {
        int found = Collections.binarySearch(firstBatches, index);
        int part = found >= 0 ? found : -found - 2;
        while (part + 1 < firstBatches.size() && firstBatches.get(part + 1) <= index) {
            part++;
        }
        return part;
    }

    /** Notes that a file ends before {@code index}, which is at most one past the furthest batch, so just there. */
    private int after(int part, int index) {
        firstBatches.add(index);
        return part + 1;
    }

    /** Opens a file if need be, and counts its batches up to {@code local}, which may then be asked for. */
    private Batches approach(int part, int local) {
        Batches batches = open;
        if (batches == null || openPart != part) {
            close();
            work.checkpoint();
            batches = parts.get(part).table().stream(schema.sources(part, columns), work);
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
