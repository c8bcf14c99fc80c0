package dev.leastwise.driver.format.csv;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.csv.sniff.CsvLayout;
import dev.leastwise.driver.format.csv.text.ChunkDamage;
import dev.leastwise.driver.format.csv.text.CsvSource;
import dev.leastwise.driver.format.csv.text.ReadSizes;
import dev.leastwise.driver.format.csv.value.TypeEvidence;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One parallel reading of a file. Threads take turns to cut a chunk and then parse it on their own. Results are joined
 * in the file's order, which gives each chunk its first line and makes the first damage the one that is reported.
 */
final class CsvPass {
    private final CsvLayout layout;
    private final List<WantedColumn> wanted;
    private final Notices notices;
    private final boolean doubting;
    private final @Nullable Budget owner;
    private final Work work;
    private final String activity;

    private final Object cutting = new Object();
    private long offset;
    private int chunksCut;
    private boolean reachedEnd;
    private volatile boolean stopped;

    private final List<TypeEvidence> evidence = new ArrayList<>();
    private final List<List<Column>> parts = new ArrayList<>();
    private final Map<Integer, CsvChunkReader.Result> waiting = new HashMap<>();
    private final Map<Integer, ChunkDamage> damages = new HashMap<>();
    private int chunksJoined;
    private long line;
    private long rows;

    /** Values are made only if there is an {@code owner} to reserve them in. */
    CsvPass(
            CsvLayout layout,
            List<WantedColumn> wanted,
            Notices notices,
            boolean doubting,
            @Nullable Budget owner,
            Work work) {
        this.doubting = doubting;
        this.layout = layout;
        this.wanted = wanted;
        this.notices = notices;
        this.owner = owner;
        this.work = work;
        this.activity = "Reading ".concat(layout.file().name());
        this.offset = layout.start();
        this.line = layout.firstLine();
        for (WantedColumn column : wanted) {
            evidence.add(column.known().copy());
            parts.add(new ArrayList<>());
        }
    }

    /** Reads the chunks that start before {@code end}, in uncompressed and transcoded bytes. */
    void run(ReadSizes sizes, long end) {
        long chunks = 1 + layout.file().size() / (layout.compressed() ? 1 + sizes.chunk() / 4 : sizes.chunk());
        run((int) Math.min(chunks, Math.max(1, work.threads())), sizes.chunk(), sizes.tail(), end);
    }

    /** Reads the first rows. */
    void sample(ReadSizes sizes) {
        run(1, sizes.sample(), sizes.tail(), layout.start() + 1);
    }

    boolean reachedEnd() {
        return reachedEnd;
    }

    List<TypeEvidence> evidence() {
        return evidence;
    }

    /** Returns the values of a column, chunk by chunk, and lets go of them. */
    List<Column> takeParts(int place) {
        return parts.set(place, List.of());
    }

    long rows() {
        return rows;
    }

    /** Returns how far the pass came, in uncompressed and transcoded bytes. */
    long bytes() {
        return offset;
    }

    private void run(int threads, int chunkSize, int tail, long end) {
        try (Reservation scratch = new Reservation(work);
                CsvSource source = layout.open()) {
            ChunkSplitter splitter = new ChunkSplitter(source, layout, tail, scratch);
            Parallel.forEach(work, threads, thread -> {
                try {
                    readChunks(new CsvChunkReader(layout, wanted, doubting, scratch), source, splitter, chunkSize, end);
                } finally {
                    stopped = true;
                }
            });
            source.checkUnchanged();
        }
        ChunkDamage damage = damages.get(chunksJoined);
        if (damage != null) {
            throw damage.in(layout.file().name(), line);
        }
    }

    private void readChunks(CsvChunkReader reader, CsvSource source, ChunkSplitter splitter, int chunkSize, long end) {
        while (true) {
            work.checkpoint();
            int index;
            synchronized (cutting) {
                if (stopped || offset >= end) {
                    break;
                }
                splitter.read(offset, chunkSize, reader.chunk);
                offset = splitter.offset();
                index = chunksCut++;
                if (reader.chunk.last) {
                    reachedEnd = true;
                    stopped = true;
                }
                if (end > layout.start() + 1) {
                    work.progress(activity, source.filePosition(), layout.file().size());
                }
            }
            try {
                join(index, reader.read(owner));
            } catch (ChunkDamage damage) {
                fail(index, damage);
                return;
            }
        }
        merge(reader.evidence());
    }

    private synchronized void join(int index, CsvChunkReader.Result result) {
        waiting.put(index, result);
        for (CsvChunkReader.Result next = waiting.remove(chunksJoined);
                next != null;
                next = waiting.remove(chunksJoined)) {
            notices.add(next, line);
            line += next.lines();
            rows += next.rows();
            for (int place = 0; place < next.columns().size(); place++) {
                parts.get(place).add(next.columns().get(place));
            }
            chunksJoined++;
        }
        if (owner != null) {
            Limits.checkRows(rows, layout.file().name());
        }
    }

    private synchronized void fail(int index, ChunkDamage damage) {
        damages.put(index, damage);
    }

    private synchronized void merge(List<TypeEvidence> seen) {
        for (int place = 0; place < seen.size(); place++) {
            evidence.get(place).merge(seen.get(place));
        }
    }
}
