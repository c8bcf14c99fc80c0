package dev.leastwise.driver.catalog;

import dev.leastwise.driver.base.Limits;
import dev.leastwise.driver.base.Work;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.column.SqlType;
import dev.leastwise.driver.storage.FileFailures;
import dev.leastwise.driver.table.Batches;
import dev.leastwise.driver.table.Field;
import dev.leastwise.driver.table.Lease;
import dev.leastwise.driver.table.Table;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.support.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The files under a folder as one table, one file after another. */
final class FolderTable implements Table {
    private static final int MOST_WARNINGS = 100;

    /** One file, with the {@code key=value} folders that it is in. */
    record Part(String path, Table table, List<String> partitions) {}

    private final String name;
    private final String location;
    private final List<Part> parts;
    private final List<String> folderWarnings;
    private final Identity identity;
    private volatile @Nullable FolderSchema schema;

    FolderTable(String name, String location, List<Part> parts, List<String> folderWarnings) {
        this.name = name;
        this.location = location;
        this.parts = parts;
        this.folderWarnings = folderWarnings;
        List<Object> members = new ArrayList<>(List.of(location, folderWarnings));
        for (Part part : parts) {
            members.add(part.partitions());
            members.add(part.table().identity());
        }
        this.identity = new Identity(members.hashCode(), members);
    }

    /** Keeps its hash, since caches ask for it on every statement. */
    private record Identity(int hash, List<Object> members) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Identity that && hash == that.hash && members.equals(that.members);
        }

        @Override
        public int hashCode() {
            return hash;
        }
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
                parts.stream().mapToDouble(part -> part.table().fileBytes()).sum();
    }

    @Override
    public List<Field> fields(Work work) {
        return schema(work).fields();
    }

    /** Merges the fields again if reading has widened any of them. */
    private FolderSchema schema(Work work) {
        FolderSchema known = schema;
        if (known == null) {
            forEachPart(work, (part, share) -> parts.get(part).table().fields(share));
        }
        List<List<Field>> current = new ArrayList<>();
        for (Part part : parts) {
            current.add(part.table().fields(work));
        }
        if (known == null || !known.isOf(current)) {
            known = new FolderSchema(name, parts, current);
            schema = known;
        }
        return known;
    }

    @Override
    public boolean settle(Work work) {
        List<Field> before = fields(work);
        forEachPart(work, (part, share) -> parts.get(part).table().settle(share));
        return !before.equals(fields(work));
    }

    @Override
    public long rowCount(Work work) {
        long[] counts = new long[parts.size()];
        forEachPart(
                work, (part, share) -> counts[part] = parts.get(part).table().rowCount(share));
        long total = 0;
        for (long count : counts) {
            total += count;
            if (total < 0) {
                throw FileFailures.unreadable(name, "its files claim an impossible number of rows");
            }
        }
        return total;
    }

    @Override
    public List<Column> load(int[] columns, Work work) {
        FolderSchema before = schema(work);
        try (Lease lease = new Lease(work)) {
            Work leased = new Share(lease, work);
            List<List<Column>> pieces = new ArrayList<>(Collections.nCopies(parts.size(), List.of()));
            int[] rows = new int[parts.size()];
            forEachPart(leased, (part, share) -> {
                Part file = parts.get(part);
                int[] sources = before.sources(part, columns);
                if (sources.length == 0) {
                    rows[part] = Limits.checkRows(file.table().rowCount(share), file.path());
                } else {
                    pieces.set(part, file.table().load(sources, share));
                    rows[part] = pieces.get(part).get(0).size();
                }
            });
            Limits.checkRows(Arrays.stream(rows).asLongStream().sum(), name);
            FolderSchema after = schema(work);
            Parallel.forEach(
                    work,
                    parts.size(),
                    part -> pieces.set(
                            part, new ArrayList<>(after.complete(part, columns, pieces.get(part), rows[part], lease))));
            List<Column> loaded = new ArrayList<>();
            for (int column : columns) {
                loaded.add(joinFirst(pieces, after.fields().get(column).type(), lease));
            }
            return lease.handOver(loaded);
        }
    }

    /** Joins the first column of each file and lets go of them, so that only one column is ever held twice. */
    private static Column joinFirst(List<List<Column>> pieces, SqlType type, Budget budget) {
        List<Column> firsts = pieces.stream().map(columns -> columns.remove(0)).toList();
        long held = firsts.stream().mapToLong(Column::bytes).sum();
        try (Lease copy = new Lease(budget)) {
            Column joined = Columns.concat(type, firsts, copy);
            copy.close();
            budget.release(held);
            budget.reserve(joined.bytes());
            return joined;
        }
    }

    @Override
    public Batches stream(int[] columns, Work work) {
        return new FolderBatches(parts, schema(work), columns, work);
    }

    @Override
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(folderWarnings);
        for (Part part : parts) {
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
        for (Part part : parts) {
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
        void run(int part, Work work);
    }

    /** Gives each thread a file at a time if there are many. A few files take turns, and each uses all the threads. */
    private void forEachPart(Work work, PartTask task) {
        if (parts.size() < 2 * work.threads()) {
            for (int part = 0; part < parts.size(); part++) {
                task.run(part, work);
            }
            return;
        }
        Work silent = new Share(work, Work.UNLIMITED);
        String activity = "Reading " + name;
        AtomicInteger finished = new AtomicInteger();
        Parallel.forEach(work, parts.size(), part -> {
            task.run(part, silent);
            work.progress(activity, finished.incrementAndGet(), parts.size());
        });
    }

    /** One budget, with another's listener. */
    private record Share(Budget budget, Work listener) implements Work {
        @Override
        public void checkpoint() {
            budget.checkpoint();
        }

        @Override
        public void reserve(long bytes) {
            budget.reserve(bytes);
        }

        @Override
        public void release(long bytes) {
            budget.release(bytes);
        }

        @Override
        public long available() {
            return budget.available();
        }

        @Override
        public int threads() {
            return budget.threads();
        }

        @Override
        public void progress(String activity, long done, long total) {
            listener.progress(activity, done, total);
        }
    }
}
