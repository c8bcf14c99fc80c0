package dev.leastwise.driver.catalog;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.filesystem.DataFile;
import dev.leastwise.driver.filesystem.FileFailures;
import dev.leastwise.driver.filesystem.Item;
import dev.leastwise.driver.format.csv.CsvTables;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import dev.leastwise.driver.format.parquet.ParquetTable;
import dev.leastwise.engine.memory.LruCache;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** How a file is read, which its name alone may not tell. */
enum FileContent {
    PARQUET,
    TEXT,

    /** What Hive writes unless it is told otherwise. */
    HIVE_TEXT;

    private static final CsvOptions HIVE =
            CsvOptions.parse(Map.of("delimiter", "\u0001", "quote", "none", "header", "false", "nullValues", "\\N"));

    private static final int HEAD_BYTES = 256;

    /** The magic of ORC, SequenceFile, RCFile or Avro, and then a byte that no text has. */
    private static final Pattern OTHER_FORMAT =
            Pattern.compile("(?:ORC|SEQ|RCF|Obj).*[\\x00\\x04-\\x08]", Pattern.DOTALL);

    /** By the version of a file and its options. */
    private static final LruCache<List<Object>, Optional<FileContent>> RECENT = new LruCache<>(1 << 14);

    /** Returns null if a file holds no table, and fails if that cannot be told. */
    static @Nullable FileContent of(Item item, CsvOptions options, Work work) {
        FileNames.Claim claim = FileNames.claim(item.name());
        return switch (claim) {
            case NONE -> null;
            case PARQUET -> PARQUET;
            case TEXT -> TEXT;
            case PART, MAYBE_TEXT, MAYBE_PARQUET -> {
                DataFile file = item.file();
                yield RECENT.get(
                                List.of(file, claim, options.values()),
                                key -> Optional.ofNullable(look(item, file, claim, options, work)))
                        .orElse(null);
            }
        };
    }

    /** Takes a file that the user has named as a table, whatever its extension. */
    static FileContent ofAny(Item item) {
        String name = item.name();
        return (FileNames.isData(name) ? FileNames.isParquet(name) : ParquetTable.recognises(item.file()))
                ? PARQUET
                : TEXT;
    }

    /** Like {@link #of}, but a file that cannot be read is none of a folder's parts unless it is named as one. */
    static @Nullable FileContent ofPart(Item item, CsvOptions options, Work work) {
        try {
            return of(item, options, work);
        } catch (Failure failure) {
            boolean aboutTheFile = failure.state() == SqlState.UNREADABLE_FILE
                    || failure.state().isAboutAValue();
            if (!aboutTheFile || FileNames.claim(item.name()) == FileNames.Claim.PART) {
                throw failure;
            }
            return null;
        }
    }

    /** Returns whether a file is worth listing as a table. */
    static boolean isTable(Item item, CsvOptions options) {
        try {
            return of(item, options, Work.UNLIMITED) != null;
        } catch (Failure unreadable) {
            return false;
        }
    }

    private static @Nullable FileContent look(
            Item item, DataFile file, FileNames.Claim claim, CsvOptions options, Work work) {
        if (file.size() == 0) {
            return claim == FileNames.Claim.PART ? TEXT : null;
        }
        if (ParquetTable.recognises(file)) {
            return PARQUET;
        }
        if (claim == FileNames.Claim.PART) {
            refuseOtherFormats(file);
            boolean hive = !options.values().containsKey(CsvOptions.DELIMITER)
                    && CsvTables.open(file, HIVE).fields(work).size() > 1;
            return hive ? HIVE_TEXT : TEXT;
        }
        return claim == FileNames.Claim.MAYBE_TEXT && !Prose.fills(item, file, options, work) ? TEXT : null;
    }

    private static void refuseOtherFormats(DataFile file) {
        byte[] head = new byte[(int) Math.min(file.size(), HEAD_BYTES)];
        try (DataFile.Reader reader = file.open()) {
            reader.read(0, head, 0, head.length);
        }
        if (OTHER_FORMAT.matcher(new String(head, StandardCharsets.ISO_8859_1)).lookingAt()) {
            throw FileFailures.unreadable(
                    file.name(), "it is ORC, Avro or another binary format of Hadoop's. Save the table as Parquet");
        }
    }

    /** Returns the options to read it with, given the user's, or null for Parquet. */
    @Nullable
    CsvOptions reading(CsvOptions given) {
        return this == PARQUET ? null : this == HIVE_TEXT ? HIVE.with(given) : given;
    }
}
