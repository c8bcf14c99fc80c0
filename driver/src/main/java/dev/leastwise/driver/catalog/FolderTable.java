package dev.leastwise.driver.catalog;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.common.Hashed;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.filesystem.FileFailures;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.ChainedBatches;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Sieve;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.TableSegment;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Files as one table, one after another. The column just past its fields reads as the path of each row's file. */
final class FolderTable implements Table {
    private static final int MOST_WARNINGS = 100;

    private final String name;
    private final String location;
    private final List<Part> asFound;
    private final List<String> folderWarnings;
    private final Hashed identity;
    private volatile @Nullable FolderSchema schema;

    FolderTable(String name, String location, List<Part> parts, List<String> folderWarnings) {
        this.name = name;
        this.location = location;
        this.asFound = parts;
        this.folderWarnings = folderWarnings;
        List<Object> members = new ArrayList<>(List.of(location, folderWarnings));
        for (Part part : parts) {
            members.add(part.path());
            members.add(part.table().identity());
        }
        this.identity = new Hashed(members);
    }

    @Override
    public Object identity() {
        return identity;
    }

    @Override
    public String location() {
        return location;
    }

    @Override
    public long fileBytes() {
        return (long)
                parts().stream().mapToDouble(part -> part.table().fileBytes()).sum();
    }

    /** Returns the files as they are now being read, without reading any. */
    private List<Part> parts() {
        FolderSchema known = schema;
        return known == null ? asFound : known.parts();
    }

    @Override
    public List<Field> fields(Work work) {
        return schema(work).fields();
    }

    @Override
    public Table withFileName() {
        return new WithFileName(this, this);
    }

    private FolderSchema schema(Work work) {
        FolderSchema known = schema;
        if (known != null && known.isCurrent(work)) {
            return known;
        }
        List<Part> parts = parts();
        while (true) {
            forEachPart(parts, work, (index, part, share) -> part.table().fields(share));
            known = new FolderSchema(name, parts, work);
            parts = CsvAgreement.improve(known, work);
            if (parts == null) {
                schema = known;
                return known;
            }
        }
    }

    @Override
    public boolean settle(Work work) {
        FolderSchema first = schema(work);
        FolderSchema current = first;
        List<Part> settled;
        do {
            settled = current.parts();
            forEachPart(settled, work, (index, part, share) -> part.table().settle(share));
            current = schema(work);
        } while (!settled.equals(current.parts()));
        return !first.fields().equals(current.fields());
    }

    @Override
    public void typeBlankColumns(int[] columns, Work work) {
        FolderSchema current = schema(work);
        List<Part> typed;
        do {
            FolderSchema known = current;
            typed = known.parts();
            forEachPart(
                    typed,
                    work,
                    (index, part, share) ->
                            part.table().typeBlankColumns(known.columnsOf(index).sources(columns), share));
            current = schema(work);
        } while (!typed.equals(current.parts()));
    }

    @Override
    public long rowCount(Work work) {
        long[] counts = new long[asFound.size()];
        forEachPart(
                parts(),
                work,
                (index, part, share) -> counts[index] = part.table().rowCount(share));
        long total = 0;
        for (long count : counts) {
            total += count;
            if (total < 0) {
                throw FileFailures.unreadable(name, "its files claim an impossible number of rows");
            }
        }
        return total;
    }

    /** A reservation that a file's reader can take as its work. */
    private static final class Share extends Reservation implements Work {
        private final Work listener;

        Share(Budget parent, Work listener) {
            super(parent);
            this.listener = listener;
        }

        @Override
        public void progress(String activity, long done, long total) {
            listener.progress(activity, done, total);
        }
    }

    /** What one file gave. */
    private record Piece(int rows, List<Column> columns) {}

    @Override
    public List<Column> load(int[] columns, Work work) {
        while (true) {
            try (Share memory = new Share(work, work)) {
                FolderSchema before = schema(work);
                Piece[] pieces = new Piece[asFound.size()];
                forEachPart(before.parts(), memory, (index, part, share) -> {
                    pieces[index] = read(part, before.columnsOf(index).sources(columns), share);
                });
                FolderSchema after = schema(work);
                // A late value in one CSV file can change how the others have to be read.
                if (after.parts().equals(before.parts())) {
                    return Columns.handOver(join(after, columns, pieces, memory), memory);
                }
            }
        }
    }

    private static Piece read(Part part, int[] sources, Work work) {
        if (sources.length == 0) {
            return new Piece(Limits.checkRows(part.table().rowCount(work), part.path()), List.of());
        }
        List<Column> columns = part.table().load(sources, work);
        return new Piece(columns.get(0).size(), columns);
    }

    private List<Column> join(FolderSchema merged, int[] columns, Piece[] pieces, Work work) {
        Limits.checkRows(Arrays.stream(pieces).mapToLong(Piece::rows).sum(), name);
        Parallel.forEach(work, pieces.length, part -> {
            int rows = pieces[part].rows();
            pieces[part] = new Piece(
                    rows,
                    new ArrayList<>(merged.columnsOf(part).complete(columns, pieces[part].columns(), rows, work)));
        });
        List<Column> joined = new ArrayList<>();
        for (int column : columns) {
            joined.add(joinFirst(pieces, merged.type(column), work));
        }
        return joined;
    }

    /** Joins the first column of each file and lets go of them, so that only one column is ever held twice. */
    private static Column joinFirst(Piece[] pieces, SqlType type, Budget budget) {
        List<Column> firsts =
                Arrays.stream(pieces).map(piece -> piece.columns().remove(0)).toList();
        long held = firsts.stream().mapToLong(Column::bytes).sum();
        Column joined;
        try (Reservation copying = new Reservation(budget)) {
            joined = Columns.concat(type, firsts, copying);
        }
        budget.release(held);
        budget.reserve(joined.bytes());
        return joined;
    }

    @Override
    public Batches stream(int[] columns, Work work) {
        FolderSchema known = schema(work);
        return new ChainedBatches(known.parts().size(), part -> known.columnsOf(part).stream(columns, work), work);
    }

    @Override
    public List<TableSegment> segments(Sieve sieve, Work work) {
        FolderSchema known = schema(work);
        List<TableSegment> segments = new ArrayList<>();
        for (int part = 0; part < known.parts().size(); part++) {
            work.checkpoint();
            segments.addAll(known.columnsOf(part).segments(sieve, work));
        }
        return segments;
    }

    @Override
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(folderWarnings);
        for (Part part : parts()) {
            warnings.addAll(part.table().warnings());
        }
        int excess = warnings.size() - MOST_WARNINGS;
        if (excess > 0) {
            warnings.subList(MOST_WARNINGS, warnings.size()).clear();
            warnings.add(name + " has more warnings (" + excess + "), which are not shown.");
        }
        return warnings;
    }

    /** Where the files differ in a guess, it has each of their values. */
    @Override
    public Map<String, String> guesses(Work work) {
        Map<String, Set<String>> values = new LinkedHashMap<>();
        for (Part part : schema(work).parts()) {
            part.table()
                    .guesses(work)
                    .forEach((key, value) -> values.computeIfAbsent(key, unused -> new LinkedHashSet<>())
                            .add(value));
        }
        Map<String, String> guesses = new LinkedHashMap<>();
        values.forEach((key, all) -> guesses.put(key, String.join(" or ", all)));
        return guesses;
    }

    private interface PartTask {
        void run(int index, Part part, Work work);
    }

    /** Gives each thread a file at a time if there are many. A few files take turns, and each uses all the threads. */
    private void forEachPart(List<Part> parts, Work work, PartTask task) {
        if (parts.size() < 2 * work.threads()) {
            for (int i = 0; i < parts.size(); i++) {
                task.run(i, parts.get(i), work);
            }
            return;
        }
        Work silent = new Share(work, Work.UNLIMITED);
        String activity = "Reading " + name;
        AtomicInteger finished = new AtomicInteger();
        Parallel.forEach(work, parts.size(), i -> {
            task.run(i, parts.get(i), silent);
            work.progress(activity, finished.incrementAndGet(), parts.size());
        });
    }
}
