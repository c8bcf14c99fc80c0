package dev.leastwise.driver.format.csv;

import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.csv.sniff.CsvLayout;
import dev.leastwise.driver.format.csv.text.ChunkDamage;
import dev.leastwise.driver.format.csv.text.CsvChunk;
import dev.leastwise.driver.format.csv.text.CsvSource;
import dev.leastwise.driver.format.csv.text.ReadSizes;
import dev.leastwise.driver.format.csv.value.ColumnReading;
import dev.leastwise.driver.format.csv.value.TypeEvidence;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Reservation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A file in batches. It remembers where each one starts, and nothing of what they hold. */
final class CsvBatches implements Batches {
    private record Start(long offset, long line) {}

    private final CsvSchema schema;
    private final CsvLayout layout;
    private final List<WantedColumn> wanted;
    private final Notices notices;
    private final ReadSizes sizes;
    private final Work work;
    private final CsvSource source;
    private final ChunkSplitter splitter;
    private final List<Start> starts = new ArrayList<>();
    private final List<Integer> counts = new ArrayList<>();
    private final Buffers buffers = new Buffers();
    private final CsvChunkReader counter;
    private CsvChunkReader reader;

    /** The bytes of one batch, kept so that counting it and then reading it does not restart a gzip stream. */
    private final CsvChunk latest = new CsvChunk();

    private int latestIndex = -1;

    CsvBatches(CsvSchema schema, int[] columns, Notices notices, ReadSizes sizes, Work work) {
        this.schema = schema;
        this.layout = schema.layout();
        this.wanted = schema.want(columns);
        this.notices = notices;
        this.sizes = sizes;
        this.work = work;
        this.reader = new CsvChunkReader(layout, wanted, buffers);
        this.counter = new CsvChunkReader(layout, List.of(), buffers);
        this.starts.add(new Start(layout.start(), layout.firstLine()));
        this.source = layout.open();
        this.splitter = new ChunkSplitter(source, layout, sizes.tail(), buffers);
    }

    @Override
    public @Nullable Batch read(int index) {
        if (index >= starts.size()) {
            return null;
        }
        try (Reservation values = new Reservation(work)) {
            CsvChunkReader.Result result = read(index, reader, values);
            checkTypes();
            return new Batch(result.rows(), result.columns());
        } catch (ChunkDamage damage) {
            // Its evidence would spoil the batches that do fit.
            reader = new CsvChunkReader(layout, wanted, buffers);
            throw damage.in(layout.file().name(), starts.get(index).line());
        }
    }

    @Override
    public int count(int index) {
        if (index >= starts.size()) {
            return -1;
        }
        try {
            return index < counts.size()
                    ? counts.get(index)
                    : read(index, counter, null).rows();
        } catch (ChunkDamage damage) {
            throw damage.in(layout.file().name(), starts.get(index).line());
        }
    }

    @Override
    public void close() {
        source.close();
    }

    private CsvChunkReader.Result read(int index, CsvChunkReader into, @Nullable Budget owner) {
        work.checkpoint();
        Start start = starts.get(index);
        if (index != latestIndex) {
            latestIndex = -1;
            splitter.read(start.offset(), index == 0 ? sizes.firstBatch() : sizes.batch(), latest);
            source.checkUnchanged();
            latestIndex = index;
        }
        into.chunk.copyFrom(latest, buffers);
        CsvChunkReader.Result result = into.read(owner);
        notices.add(result, start.line());
        if (index == counts.size()) {
            counts.add(result.rows());
            if (!into.chunk.last) {
                starts.add(new Start(start.offset() + latest.length, start.line() + result.lines()));
            }
        }
        return result;
    }

    /** Fails if the batch changes how a column must be read. Text holds anything, so it is kept to the end. */
    private void checkTypes() {
        for (int place = 0; place < wanted.size(); place++) {
            ColumnReading planned = wanted.get(place).reading();
            TypeRules rules = wanted.get(place).rules();
            Predicate<TypeEvidence> widened =
                    seen -> !rules.choose(seen).reading().sameAs(planned);
            if (!planned.isText() && widened.test(reader.evidence().get(place))) {
                schema.learn(wanted, reader.evidence(), false);
                throw reader.blame(
                        place,
                        widened,
                        "does not fit the " + planned.type()
                                + " that the first rows suggested. Run the query again: the column is now read as "
                                + schema.reading(wanted.get(place).column()).type() + ".");
            }
        }
    }

    /** Buffers outlive the call that made them, so each growth is checked against the budget but not left reserved. */
    private final class Buffers implements Budget {
        @Override
        public void checkpoint() {
            work.checkpoint();
        }

        @Override
        public void reserve(long bytes) {
            work.reserve(bytes);
            work.release(bytes);
        }
    }
}
