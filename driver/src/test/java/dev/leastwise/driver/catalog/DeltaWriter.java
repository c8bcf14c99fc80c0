package dev.leastwise.driver.catalog;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Locale;
import java.util.StringJoiner;

/** Writes the log of a Delta table from the protocol. In its JSON, ' stands for ". */
final class DeltaWriter {
    static final String PROTOCOL = "{'protocol':{'minReaderVersion':1,'minWriterVersion':2}}";

    private static final String CHECKPOINT_COLUMNS = """
            {'add': 'STRUCT(path VARCHAR, partitionValues MAP(VARCHAR, VARCHAR), size BIGINT, deletionVector
                STRUCT(storageType VARCHAR, pathOrInlineDv VARCHAR, "offset" INT, cardinality BIGINT))',
             'remove': 'STRUCT(path VARCHAR)',
             'metaData': 'STRUCT(schemaString VARCHAR, partitionColumns VARCHAR[], configuration MAP(VARCHAR, VARCHAR))',
             'protocol': 'STRUCT(minReaderVersion INT, readerFeatures VARCHAR[])',
             'sidecar': 'STRUCT(path VARCHAR)'}""";

    private final Path log;
    private int next;

    DeltaWriter(Path table) throws IOException {
        log = Files.createDirectories(table.resolve("_delta_log"));
    }

    static String features(String... names) {
        return "{'protocol':{'minReaderVersion':3,'minWriterVersion':7,'readerFeatures':['" + String.join("','", names)
                + "']}}";
    }

    /** Takes columns as "name type" or "name type physicalName". */
    static String metadata(String partitionColumns, String configuration, String... columns) {
        StringJoiner fields = new StringJoiner(",", "{'type':'struct','fields':[", "]}");
        for (String column : columns) {
            String[] words = column.split(" ", -1);
            fields.add("{'name':'%s','type':%s,'nullable':true,'metadata':{%s}}"
                    .formatted(
                            words[0],
                            words[1].startsWith("{") ? words[1] : "'" + words[1] + "'",
                            words.length > 2 ? "'delta.columnMapping.physicalName':'" + words[2] + "'" : ""));
        }
        return "{'metaData':{'id':'1','format':{'provider':'parquet'},'schemaString':'%s','partitionColumns':[%s],'configuration':{%s}}}"
                .formatted(fields.toString().replace("'", "\\'"), partitionColumns, configuration);
    }

    static String add(String path) {
        return add(path, "");
    }

    static String add(String path, String partitionValues) {
        return "{'add':{'path':'%s','partitionValues':{%s},'size':1,'dataChange':true}}"
                .formatted(path, partitionValues);
    }

    static String remove(String path) {
        return "{'remove':{'path':'%s','dataChange':true}}".formatted(path);
    }

    static String withVector(String action, String id) {
        return action.replace(
                "'dataChange'",
                "'deletionVector':{'storageType':'u','pathOrInlineDv':'" + id
                        + "','offset':1,'cardinality':1},'dataChange'");
    }

    Path file(long version, String rest) {
        return log.resolve(String.format(Locale.ROOT, "%020d.%s", version, rest));
    }

    Path commit(String... actions) throws IOException {
        return lines(file(next++, "json"), actions);
    }

    static Path lines(Path file, String... actions) throws IOException {
        Files.createDirectories(file.getParent());
        return Files.writeString(file, String.join("\n", actions).replace('\'', '"') + "\n");
    }

    /** Writes actions as Parquet, with DuckDB. */
    static Path checkpoint(Path file, String... actions) throws IOException, SQLException {
        Path json = lines(file.resolveSibling(".actions"), actions);
        try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = duck.createStatement()) {
            statement.execute("SET autoinstall_known_extensions = false");
            statement.execute(
                    "COPY (FROM read_json('%s', format = 'newline_delimited', columns = %s)) TO '%s' (FORMAT parquet, COMPRESSION uncompressed)"
                            .formatted(json, CHECKPOINT_COLUMNS, file));
        }
        Files.delete(json);
        return file;
    }
}
