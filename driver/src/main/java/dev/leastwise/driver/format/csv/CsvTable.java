package dev.leastwise.driver.format.csv;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.filesystem.DataFile;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.csv.sniff.CsvLayout;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import dev.leastwise.driver.format.csv.sniff.LayoutSniffer;
import dev.leastwise.driver.format.csv.text.Dialect;
import dev.leastwise.driver.format.csv.text.ReadSizes;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Reservation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One version of a CSV file. It remembers its layout, the evidence on each column and its row count. */
final class CsvTable implements Table {
    /** About how much compression shrinks a table. */
    private static final int PACKING_RATIO = 4;

    /** How much further each search for the first value of a column goes than the one before. */
    private static final int SEARCH_GROWTH = 16;

    private final DataFile file;
    private final CsvOptions options;
    private final ReadSizes sizes;

    private final AtomicReference<@Nullable CsvSchema> schema = new AtomicReference<>();
    private volatile long rowCount = -1;
    private volatile long bytes;

    CsvTable(DataFile file, CsvOptions options, ReadSizes sizes) {
        this.file = file;
        this.options = options;
        this.sizes = sizes;

        this.bytes = file.size();
    }

    @Override
    public Object identity() {
        return List.of(file, options.values());
    }

    @Override
    public long fileBytes() {
        return bytes;
    }

    @Override
    public List<Field> fields(Work work) {
        return schema(work).fields();
    }

    @Override
    public boolean settle(Work work) {
        List<Field> before = fields(work);
        return reading(work, known -> {
            List<WantedColumn> unsettled = known.unsettled();
            if (!unsettled.isEmpty()) {
                readAll(known, unsettled, null, work);
            }
            return !known.fields().equals(before);
        });
    }

    @Override
    public void typeBlankColumns(int[] columns, Work work) {
        for (long end = Math.max(sizes.sample(), sizes.smallFile());
                !schema(work).blank(columns).isEmpty();
                end *= SEARCH_GROWTH) {
            long reach = end;
            CsvPass unused = reading(work, known -> read(known, known.blank(columns), reach, null, work));
        }
    }

    @Override
    public long rowCount(Work work) {
        return reading(
                work,
                known -> rowCount >= 0
                        ? rowCount
                        : readAll(known, List.of(), null, work).rows());
    }

    @Override
    public List<Column> load(int[] columns, Work work) {
        return reading(work, known -> load(known, columns, work));
    }

    private List<Column> load(CsvSchema known, int[] columns, Work work) {
        Limits.checkRows(rowCount, file.name());
        Map<Integer, Column> loaded = new HashMap<>();
        try (Reservation kept = new Reservation(work)) {
            // The first pass settles every type, so only the second can be needed, for the columns that widened.
            for (int[] missing = columns; missing.length > 0; missing = without(missing, loaded.keySet())) {
                loadThoseThatFit(known, known.want(missing), loaded, kept, work);
            }
            List<Column> inOrder = new ArrayList<>();
            for (int column : columns) {
                inOrder.add(Objects.requireNonNull(loaded.get(column)));
            }
            return Columns.handOver(inOrder, kept);
        }
    }

    private static int[] without(int[] columns, Set<Integer> done) {
        int[] rest = new int[columns.length];
        int count = 0;
        for (int column : columns) {
            if (!done.contains(column)) {
                rest[count++] = column;
            }
        }
        return Arrays.copyOf(rest, count);
    }

    private void loadThoseThatFit(
            CsvSchema known, List<WantedColumn> wanted, Map<Integer, Column> loaded, Budget kept, Work work) {
        try (Reservation pieces = new Reservation(kept)) {
            CsvPass pass = readAll(known, wanted, pieces, work);
            for (int place = 0; place < wanted.size(); place++) {
                WantedColumn column = wanted.get(place);
                List<Column> parts = pass.takeParts(place);
                if (known.reading(column.column()).sameAs(column.reading()) && !loaded.containsKey(column.column())) {
                    loaded.put(column.column(), join(column.reading().type(), parts, pieces, kept));
                }
            }
        }
    }

    /** Joins a column's parts, and moves its reservation from {@code pieces} to {@code kept}. */
    private static Column join(SqlType type, List<Column> parts, Budget pieces, Budget kept) {
        try (Reservation joining = new Reservation(kept)) {
            Column column = Columns.concat(type, parts, joining);
            for (Column part : parts) {
                pieces.release(part.bytes());
            }
            joining.handOver(column.bytes());
            return column;
        }
    }

    @Override
    public Batches stream(int[] columns, Work work) {
        return new CsvBatches(this, schema(work), columns, sizes, work);
    }

    @Override
    public List<String> warnings() {
        CsvSchema known = schema.get();
        return known == null
                ? List.of()
                : List.copyOf(Lists.concat(known.notices().messages(), known.doubts()));
    }

    @Override
    public Map<String, String> guesses(Work work) {
        CsvSchema known = schema(work);
        CsvLayout layout = known.layout();
        Map<String, String> guesses = new LinkedHashMap<>();
        guesses.put(CsvOptions.ENCODING, layout.encoding().charset().name());
        guesses.put(CsvOptions.DELIMITER, Dialect.spell(layout.dialect().delimiter()));
        guesses.put(CsvOptions.QUOTE, Dialect.spell(layout.dialect().quote()));
        if (layout.dialect().escape() != Dialect.NONE) {
            guesses.put(
                    CsvOptions.ESCAPE,
                    layout.dialect().escapesEverywhere()
                            ? Dialect.spell(layout.dialect().escape())
                            : CsvOptions.IN_QUOTES);
        }
        if (options.has(CsvOptions.COMMENT)) {
            guesses.put(CsvOptions.COMMENT, Dialect.spell(layout.dialect().comment()));
        }
        guesses.put(CsvOptions.TRIM, Boolean.toString(layout.dialect().trim()));
        guesses.put(CsvOptions.SKIP_ROWS, Integer.toString(layout.skippedLines()));
        guesses.put(CsvOptions.HEADER, Boolean.toString(layout.hasHeader()));
        if (layout.unitRows() > 0) {
            guesses.put(CsvOptions.UNIT_ROWS, Integer.toString(layout.unitRows()));
        }
        guesses.putAll(known.guesses());
        return Collections.unmodifiableMap(guesses);
    }

    CsvFacts facts(Work work) {
        return schema(work).facts();
    }

    /** Does some reading, again if it casts doubt on the dialect. No pass reaches the end under one that is then replaced. */
    private <T> T reading(Work work, Function<CsvSchema, T> task) {
        CsvSchema known = schema(work);
        try {
            return task.apply(known);
        } catch (QuotingDoubt doubt) {
            return task.apply(reconsider(known, doubt, work));
        }
    }

    /** Returns the schema to read on with, which doubts no more. */
    CsvSchema reconsider(CsvSchema known, QuotingDoubt doubt, Work work) {
        if (known.isDoubting() && known.equals(schema.get())) {
            CsvLayout winner = QuotingTrial.winner(known.layout(), options, doubt, sizes, work);
            if (winner != null && winner.names().equals(known.layout().names())) {
                schema.compareAndSet(known, typed(winner, false, work));
            } else {
                known.stopDoubting();
            }
        }
        return schema(work);
    }

    private CsvPass readAll(CsvSchema known, List<WantedColumn> wanted, @Nullable Budget owner, Work work) {
        return read(known, wanted, Long.MAX_VALUE, owner, work);
    }

    private CsvPass read(CsvSchema known, List<WantedColumn> wanted, long end, @Nullable Budget owner, Work work) {
        CsvPass pass = known.pass(wanted, owner, work);
        pass.run(sizes, end);
        known.learn(wanted, pass.evidence(), pass.reachedEnd());
        if (pass.reachedEnd()) {
            rowCount = pass.rows();
            bytes = pass.bytes();
        }
        return pass;
    }

    /** Callers that race each look for themselves, so that none waits on another's budget or is failed by its cancel. */
    private CsvSchema schema(Work work) {
        if (schema.get() == null) {
            schema.compareAndSet(null, firstLook(work));
        }
        return Objects.requireNonNull(schema.get());
    }

    private CsvSchema firstLook(Work work) {
        CsvLayout layout = LayoutSniffer.sniff(file, options, null, work);
        try {
            return typed(layout, true, work);
        } catch (QuotingDoubt doubt) {
            return typed(
                    Objects.requireNonNullElse(QuotingTrial.winner(layout, options, doubt, sizes, work), layout),
                    false,
                    work);
        }
    }

    private CsvSchema typed(CsvLayout layout, boolean doubting, Work work) {
        Notices notices = new Notices(file.name());
        notices.add(layout.notices(), 0);
        CsvSchema blank = new CsvSchema(layout, options, notices, doubting, null);
        List<WantedColumn> columns = blank.unsettled();
        long estimate = file.size() * (layout.compressed() ? PACKING_RATIO : 1);
        boolean small = estimate <= sizes.smallFile();
        CsvPass pass;
        if (small) {
            pass = readAll(blank, columns, null, work);
        } else {
            pass = blank.pass(columns, null, work);
            pass.sample(sizes);
            bytes = estimate;
        }
        CsvSchema typed = new CsvSchema(layout, options, notices, doubting, TypeRules.provenMark(pass.evidence()));
        typed.learn(columns, pass.evidence(), small);
        return typed;
    }
}
