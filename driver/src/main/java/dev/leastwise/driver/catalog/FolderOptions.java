package dev.leastwise.driver.catalog;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.filesystem.DataFile;
import dev.leastwise.driver.filesystem.FileFailures;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One version of a folder's leastwise.properties. Values are taken as they are written: java.util.Properties would
 * silently turn \N into N, and cut a table's name at its first space.
 */
final class FolderOptions {
    static final String FILE_NAME = "leastwise.properties";
    static final FolderOptions NONE = new FolderOptions(null);

    private static final int LARGEST = 1 << 20;

    private final @Nullable DataFile source;
    private final Map<String, CsvOptions> byTable = new LinkedHashMap<>();

    /** By folded table name, and under "" for every table. */
    private final Map<String, Boolean> rawFiles = new HashMap<>();

    private CsvOptions forAll = CsvOptions.NONE;

    private FolderOptions(@Nullable DataFile source) {
        this.source = source;
    }

    /** Returns these options if they are from this version of the file, and otherwise reads it. */
    FolderOptions refresh(DataFile file) {
        if (file.equals(source)) {
            return this;
        }
        FolderOptions options = new FolderOptions(file);
        int number = 0;
        for (String line : read(file).lines().toList()) {
            number++;
            try {
                options.add(line.replace("\uFEFF", "").strip());
            } catch (Failure e) {
                throw new Failure(e.state(), FILE_NAME + ", line " + number + ": " + e.getMessage(), e);
            }
        }
        return options;
    }

    private static String read(DataFile file) {
        if (file.size() > LARGEST) {
            throw FileFailures.unreadable(file.name(), "it is larger than 1 MB");
        }
        byte[] bytes = new byte[(int) file.size()];
        try (DataFile.Reader reader = file.open()) {
            reader.read(0, bytes, 0, bytes.length);
            reader.checkUnchanged();
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException e) {
            throw FileFailures.unreadable(file.name(), "it is not in UTF-8. Save it in that encoding");
        }
    }

    private void add(String line) {
        if (line.isEmpty() || line.startsWith("#") || line.startsWith("!")) {
            return;
        }
        int equals = line.indexOf('=');
        if (equals < 0) {
            throw new Failure(SqlState.BAD_ARGUMENT, "Write key=value, or table.key=value.");
        }
        String key = line.substring(0, equals).strip();
        int dot = key.lastIndexOf('.');
        if (key.substring(dot + 1).equals(Catalog.RAW_FILES)) {
            rawFiles.put(FileNames.fold(key.substring(0, Math.max(0, dot))), flag(line.substring(equals + 1)));
            return;
        }
        CsvOptions option = CsvOptions.parse(
                Map.of(key.substring(dot + 1), line.substring(equals + 1).strip()));
        if (dot < 0) {
            forAll = forAll.with(option);
        } else {
            byTable.merge(FileNames.fold(key.substring(0, dot)), option, CsvOptions::with);
        }
    }

    private static boolean flag(String value) {
        String word = Names.fold(value.strip());
        if (!word.equals("true") && !word.equals("false")) {
            throw new Failure(SqlState.BAD_ARGUMENT, Catalog.RAW_FILES + " must be true or false.");
        }
        return word.equals("true");
    }

    /** Returns whether a table's log is to be ignored, by the same precedence as {@link #resolve}. */
    boolean readsRawFiles(Directory.Candidate table, @Nullable Boolean fromUrl) {
        boolean unlessItsOwn = fromUrl != null ? fromUrl : rawFiles.getOrDefault("", false);
        return rawFiles.getOrDefault(
                FileNames.fold(table.item().name()), rawFiles.getOrDefault(FileNames.fold(table.stem()), unlessItsOwn));
    }

    /** Returns the options for a table: its own, over the URL's, over those for the whole folder. */
    CsvOptions resolve(Directory.Candidate table, Directory directory, CsvOptions fromUrl) {
        if (source == null) {
            return fromUrl;
        }
        if (!directory.isOneFile()) {
            refuseMisspelling(table, directory);
        }
        return forAll.with(fromUrl)
                .with(byTable.getOrDefault(FileNames.fold(table.stem()), CsvOptions.NONE))
                .with(byTable.getOrDefault(FileNames.fold(table.item().name()), CsvOptions.NONE));
    }

    /** A line for a table that is not there stops only the table that it probably meant, since files come and go. */
    private void refuseMisspelling(Directory.Candidate table, Directory directory) {
        for (String name : byTable.keySet()) {
            if (!directory.knows(name)) {
                String suggestion = Names.suggestion(name, List.of(table.name()));
                if (!suggestion.isEmpty() && suggestion.equals(Names.suggestion(name, directory.tableNames()))) {
                    throw new Failure(
                            SqlState.BAD_ARGUMENT,
                            FILE_NAME + " has keys for " + name + ", which is not a table." + suggestion
                                    + " Mend or remove those lines.");
                }
            }
        }
    }
}
