package dev.leastwise.driver.csv;

import dev.leastwise.driver.base.Limits;
import dev.leastwise.driver.base.Work;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.table.Lease;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.support.Parallel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One parallel reading of a file. Threads take turns to cut a chunk and then parse it on their own. Results are joined
 * in the file's order, which gives each chunk its first line and makes the first damage the one that is reported.
 */
final class Pass {
    private final Layout layout;
    private final List<Wanted> wanted;
    private final Notices notices;
    private final @Nullable Budget owner;
    private final Work work;
    private final String activity;

    private final Object cutting = new Object();
    private long offset;
    private int chunksCut;
    private volatile boolean stopped;

    private final List<Evidence> evidence = new ArrayList<>();
    private final List<List<Column>> parts = new ArrayList<>();
    private final Map<Integer, ChunkReader.Result> waiting = new HashMap<>();
    private final Map<Integer, Damage> damages = new HashMap<>();
    private int chunksJoined;
    private long line;
    private long rows;

    /** Values are made only if there is an {@code owner} to reserve them in. */
    Pass(Layout layout, List<Wanted> wanted, Notices notices, @Nullable Budget owner, Work work) {
        this.layout = layout;
        this.wanted = wanted;
        this.notices = notices;
        this.owner = owner;
        this.work = work;
        this.activity = "Reading ".concat(layout.file().name());
        this.offset = layout.start();
        this.line = layout.firstLine();
        for (Wanted column : wanted) {
            evidence.add(column.known().copy());
            parts.add(new ArrayList<>());
        }
    }

    /** Reads the whole file. */
    void run(Sizes sizes) {
        long chunks = 1 + layout.file().size() / (layout.gzipped() ? 1 + sizes.chunk() / 4 : sizes.chunk());
        run((int) Math.min(chunks, Math.max(1, work.threads())), sizes.chunk(), sizes.tail(), Integer.MAX_VALUE);
    }

    /** Reads the first rows. */
    void sample(Sizes sizes) {
        run(1, sizes.sample(), sizes.tail(), 1);
    }

    List<Evidence> evidence() {
        return evidence;
    }

    /** Returns the values of a column, chunk by chunk, and lets go of them. */
    List<Column> takeParts(int place) {
        return parts.set(place, List.of());
    }

    long rows() {
        return rows;
    }

    /** Returns how far the pass came, in gunzipped and transcoded bytes. */
    long bytes() {
        return offset;
    }

    private void run(int threads, int chunkSize, int tail, int mostChunks) {
        try (Lease scratch = new Lease(work);
                Source source = layout.open()) {
            Splitter splitter = new Splitter(source, layout, tail, scratch);
            Parallel.forEach(work, threads, thread -> {
                try {
                    readChunks(new ChunkReader(layout, wanted, scratch), source, splitter, chunkSize, mostChunks);
                } finally {
                    stopped = true;
                }
            });
            source.checkUnchanged();
        }
        Damage damage = damages.get(chunksJoined);
        if (damage != null) {
            throw damage.in(layout.file().name(), line);
        }
    }

    private void readChunks(ChunkReader reader, Source source, Splitter splitter, int chunkSize, int mostChunks) {
        while (true) {
            work.checkpoint();
            int index;
            synchronized (cutting) {
                if (stopped || chunksCut == mostChunks) {
                    break;
                }
                splitter.read(offset, chunkSize, reader.chunk);
                offset = splitter.offset();
                index = chunksCut++;
                if (reader.chunk.last) {
                    stopped = true;
                }
                if (mostChunks > 1) {
                    work.progress(activity, source.filePosition(), layout.file().size());
                }
            }
            try {
                join(index, reader.read(owner));
            } catch (Damage damage) {
                fail(index, damage);
                return;
            }
        }
        merge(reader.evidence());
    }

    private synchronized void join(int index, ChunkReader.Result result) {
        waiting.put(index, result);
        for (ChunkReader.Result next = waiting.remove(chunksJoined);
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

    private synchronized void fail(int index, Damage damage) {
        damages.put(index, damage);
    }

    private synchronized void merge(List<Evidence> seen) {
        for (int place = 0; place < seen.size(); place++) {
            evidence.get(place).merge(seen.get(place));
        }
    }
}
