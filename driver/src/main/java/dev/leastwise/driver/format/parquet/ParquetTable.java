package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.filesystem.DataFile;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Fields;
import dev.leastwise.driver.format.Sieve;
import dev.leastwise.driver.format.Spares;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.TableSegment;
import dev.leastwise.driver.format.parquet.metadata.OpenFile;
import dev.leastwise.driver.format.parquet.metadata.ParquetFooter;
import dev.leastwise.driver.format.parquet.metadata.RowGroup;
import dev.leastwise.driver.format.parquet.metadata.SchemaNode;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import org.jspecify.annotations.Nullable;

/** The table in one Parquet file. */
public final class ParquetTable implements Table {
    private static final int FEWEST_SEGMENT_ROWS = 1 << 13;

    private final DataFile file;
    private final Set<String> warnings = new ConcurrentSkipListSet<>();
    private volatile @Nullable Summary summary;

    /** A footer can take megabytes, and a folder can have thousands, so the collector may have it. */
    private volatile SoftReference<@Nullable ParquetFooter> footer = new SoftReference<>(null);

    private record Summary(List<Field> fields, long rowCount, long uncompressedBytes) {}

    private ParquetTable(DataFile file) {
        this.file = file;
    }

    /** Returns the table in a file. Nothing is read yet. */
    public static Table open(DataFile file) {
        return new ParquetTable(file);
    }

    /** Returns whether a file starts as Parquet files do. */
    public static boolean recognises(DataFile file) {
        try (OpenFile open = new OpenFile(file)) {
            return ParquetFooter.startsWithMagic(open);
        }
    }

    @Override
    public Object identity() {
        return file;
    }

    @Override
    public long fileBytes() {
        Summary known = summary;
        return known == null ? file.size() : Math.max(file.size(), known.uncompressedBytes());
    }

    @Override
    public List<Field> fields(Work work) {
        return summary(work).fields();
    }

    @Override
    public boolean settle(Work work) {
        return false;
    }

    @Override
    public long rowCount(Work work) {
        return summary(work).rowCount();
    }

    @Override
    public List<Column> load(int[] columns, Work work) {
        ParquetFooter known = footer(work);
        try (OpenFile open = new OpenFile(file)) {
            return new ColumnLoader(open, known, select(known, columns), work, warnings).load();
        }
    }

    @Override
    public Batches stream(int[] columns, Work work) {
        ParquetFooter known = footer(work);
        return new ParquetBatches(file, known, Stretch.all(known), select(known, columns), null, work, warnings);
    }

    /** A segment is a row group, or several small ones. */
    @Override
    public List<TableSegment> segments(Sieve sieve, Work work) {
        ParquetFooter known = footer(work);
        List<Stretch> kept = StatisticsFilter.stretches(file, known, sieve, work);
        List<TableSegment> segments = new ArrayList<>();
        long rows = 0;
        for (int start = 0, end = 1; end <= kept.size(); end++) {
            rows += kept.get(end - 1).rows();
            if (end == kept.size()
                    || (rows >= FEWEST_SEGMENT_ROWS
                            && kept.get(end).group() != kept.get(end - 1).group())) {
                segments.add(segment(known, kept.subList(start, end), rows));
                start = end;
                rows = 0;
            }
        }
        return segments;
    }

    private TableSegment segment(ParquetFooter known, List<Stretch> stretches, long rows) {
        return new TableSegment() {
            @Override
            public long rowCount() {
                return rows;
            }

            @Override
            public Batches open(int[] columns, Spares spares, Work work) {
                return new ParquetBatches(file, known, stretches, select(known, columns), spares, work, warnings);
            }
        };
    }

    @Override
    public List<String> warnings() {
        return warnings.isEmpty() ? List.of() : List.copyOf(warnings);
    }

    @Override
    public Map<String, String> guesses(Work work) {
        return Map.of();
    }

    private static List<SchemaNode> select(ParquetFooter footer, int[] columns) {
        List<SchemaNode> selected = new ArrayList<>();
        for (int column : columns) {
            selected.add(footer.columns().get(column));
        }
        return selected;
    }

    private ParquetFooter footer(Work work) {
        ParquetFooter known = footer.get();
        if (known == null) {
            try (OpenFile open = new OpenFile(file)) {
                known = ParquetFooter.read(open, work);
            }
            footer = new SoftReference<>(known);
        }
        return known;
    }

    private Summary summary(Work work) {
        Summary known = summary;
        if (known == null) {
            ParquetFooter read = footer(work);
            known = new Summary(fieldsOf(read.columns()), read.rowCount(), uncompressedBytes(read));
            summary = known;
        }
        return known;
    }

    private static List<Field> fieldsOf(List<SchemaNode> columns) {
        List<String> names = new ArrayList<>();
        for (SchemaNode column : columns) {
            names.add(column.name());
        }
        List<Field> fields = new ArrayList<>();
        for (String name : Fields.distinctNames(names)) {
            SchemaNode column = columns.get(fields.size());
            fields.add(new Field(name, column.columnType().sql(), column.isFlat() ? "" : "nested, as JSON"));
        }
        return List.copyOf(fields);
    }

    /** Sums doubles, which saturate where the claims of a corrupt file would make longs wrap. */
    private static long uncompressedBytes(ParquetFooter footer) {
        double total = 0;
        for (RowGroup group : footer.groups()) {
            total += (double) group.uncompressedBytes();
        }
        return (long) total;
    }
}
