package dev.leastwise.driver.format.csv;

import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.csv.text.ChunkDamage;
import dev.leastwise.driver.format.csv.text.CsvChunk;
import dev.leastwise.driver.format.csv.text.CsvSource;
import dev.leastwise.driver.format.csv.text.Dialect;
import dev.leastwise.driver.format.csv.text.ReadSizes;
import dev.leastwise.driver.format.csv.text.Swar;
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

    private final CsvTable table;
    private final List<WantedColumn> wanted;
    private final ReadSizes sizes;
    private final Work work;
    private final CsvSource source;
    private final List<Start> starts = new ArrayList<>();
    private final List<Integer> counts = new ArrayList<>();
    private final Buffers buffers = new Buffers();

    private CsvSchema schema;
    private ChunkSplitter splitter;
    private CsvChunkReader counter;
    private CsvChunkReader reader;

    /** The bytes of one batch, kept so that counting it and then reading it does not restart a compressed stream. */
    private final CsvChunk latest = new CsvChunk();

    private int latestIndex = -1;

    CsvBatches(CsvTable table, CsvSchema schema, int[] columns, ReadSizes sizes, Work work) {
        this.table = table;
        this.wanted = schema.want(columns);
        this.sizes = sizes;
        this.work = work;
        this.starts.add(new Start(schema.layout().start(), schema.layout().firstLine()));
        this.source = schema.layout().open();
        follow(schema);
    }

    private void follow(CsvSchema current) {
        schema = current;
        splitter = new ChunkSplitter(source, current.layout(), sizes.tail(), buffers);
        reader = new CsvChunkReader(current.layout(), wanted, current.isDoubting(), buffers);
        counter = new CsvChunkReader(current.layout(), List.of(), current.isDoubting(), buffers);
        latestIndex = -1;
    }

    @Override
    public @Nullable Batch read(int index) {
        if (index >= starts.size()) {
            return null;
        }
        try (Reservation values = new Reservation(work)) {
            CsvChunkReader.Result result = read(index, values);
            checkTypes();
            return new Batch(result.rows(), result.columns());
        } catch (ChunkDamage damage) {
            // Its evidence would spoil the batches that do fit.
            reader = new CsvChunkReader(schema.layout(), wanted, schema.isDoubting(), buffers);
            throw damage.in(schema.layout().file().name(), starts.get(index).line());
        }
    }

    @Override
    public int count(int index) {
        if (index >= starts.size()) {
            return -1;
        }
        try {
            return index < counts.size() ? counts.get(index) : read(index, null).rows();
        } catch (ChunkDamage damage) {
            throw damage.in(schema.layout().file().name(), starts.get(index).line());
        }
    }

    @Override
    public void close() {
        source.close();
    }

    /** Only counts the rows, unless there is an {@code owner} for their values. */
    private CsvChunkReader.Result read(int index, @Nullable Budget owner) {
        try {
            return parse(index, owner);
        } catch (QuotingDoubt doubt) {
            CsvSchema revised = table.reconsider(schema, doubt, work);
            if (!revised.equals(schema)) {
                checkEarlierBatches(index, revised.layout().dialect());
            }
            follow(revised);
            return parse(index, owner);
        }
    }

    /** Fails if the rows that have been handed out might read differently in the dialect that has now been found. */
    private void checkEarlierBatches(int index, Dialect found) {
        boolean unquoted = found.quote() != schema.layout().dialect().quote();
        for (int earlier = 0; earlier < index; earlier++) {
            fetch(earlier);
            if (unquoted
                    ? Swar.indexOf(latest.bytes, 0, latest.length, '"') < latest.length
                    : found.mayHoldEscape(latest.bytes, 0, latest.length)) {
                String key = unquoted ? "quote=none" : found.escapesEverywhere() ? "escape=backslash" : "escape=quoted";
                throw new ChunkDamage(
                        SqlState.BAD_DATA,
                        0,
                        "the rows from here on show that the file must be read with " + key
                                + ", which may change earlier rows. Run the query again, or set that key.");
            }
        }
    }

    private void fetch(int index) {
        work.checkpoint();
        if (index != latestIndex) {
            latestIndex = -1;
            splitter.read(starts.get(index).offset(), index == 0 ? sizes.firstBatch() : sizes.batch(), latest);
            source.checkUnchanged();
            latestIndex = index;
        }
    }

    private CsvChunkReader.Result parse(int index, @Nullable Budget owner) {
        Start start = starts.get(index);
        CsvChunkReader into = owner == null ? counter : reader;
        fetch(index);
        into.chunk.copyFrom(latest, buffers);
        CsvChunkReader.Result result = into.read(owner);
        schema.notices().add(result, start.line());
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
