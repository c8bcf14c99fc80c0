package dev.leastwise.driver.catalog.log;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.filesystem.DataFile;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.parquet.ParquetTable;
import dev.leastwise.engine.memory.Reservation;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** Reads the actions in a file of a Delta log, be it lines of JSON or a checkpoint in Parquet. */
final class DeltaActions {
    /** What a reader needs of a checkpoint. Its removals cancel nothing, and are there for VACUUM. */
    private static final Map<String, String> REQUIRED_MEMBERS =
            Map.of("add", "path", "sidecar", "path", "metaData", "schemaString", "protocol", "minReaderVersion");

    private DeltaActions() {}

    /** Gives each action to {@code taker} with its kind, such as "add". */
    static void read(DataFile file, Work work, BiConsumer<String, Json> taker) {
        try (Reservation action = new Reservation(work)) {
            if (file.name().endsWith(".json")) {
                readLines(file, action, taker);
            } else {
                readRows(file, work, action, taker);
            }
        }
    }

    private static void readLines(DataFile file, Reservation action, BiConsumer<String, Json> taker) {
        int actions = LogText.read(file, action, text -> {
            int count = 0;
            int number = 1;
            for (String line = text.readLine(); line != null; line = text.readLine(), number++) {
                try (action) {
                    if (!line.isBlank()) {
                        Json.parse("the line", line, action).members().forEach((kind, value) -> {
                            if (value.isPresent()) {
                                taker.accept(kind, value);
                            }
                        });
                        count++;
                    }
                } catch (LogFault fault) {
                    throw new LogFault("in " + file.name() + ", line " + number + ", " + fault.getMessage(), fault);
                }
            }
            return count;
        });
        if (actions == 0) {
            throw new LogFault(file.name() + " is empty");
        }
    }

    private static void readRows(DataFile file, Work work, Reservation action, BiConsumer<String, Json> taker) {
        Table table = ParquetTable.open(file);
        List<String> kinds = Lists.map(table.fields(work), Field::name);
        int[] wanted = IntStream.range(0, kinds.size())
                .filter(column -> REQUIRED_MEMBERS.containsKey(kinds.get(column)))
                .toArray();
        if (wanted.length == 0) {
            throw new LogFault(file.name() + " is not a checkpoint");
        }
        try (Batches batches = table.stream(wanted, work)) {
            Batches.Batch batch;
            for (int index = 0; (batch = batches.read(index)) != null; index++) {
                for (int i = 0; i < wanted.length; i++) {
                    readColumn(kinds.get(wanted[i]), batch.columns().get(i), action, taker);
                }
            }
        } catch (LogFault fault) {
            throw new LogFault("in " + file.name() + ", " + fault.getMessage(), fault);
        }
    }

    private static void readColumn(String kind, Column column, Reservation action, BiConsumer<String, Json> taker) {
        int[] row = {0};
        Cell cell = column.cell(row, 0);
        for (; row[0] < column.size(); row[0]++) {
            Object stored = cell.stored();
            if (stored != null) {
                try (action) {
                    Json value = Json.parse(kind, stored.toString(), action);
                    // Some writers fill the struct of another kind of action with NULLs.
                    if (value.get(Objects.requireNonNull(REQUIRED_MEMBERS.get(kind)))
                            .isPresent()) {
                        taker.accept(kind, value);
                    }
                }
            }
        }
    }
}
