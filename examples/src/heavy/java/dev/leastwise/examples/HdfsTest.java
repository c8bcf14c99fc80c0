package dev.leastwise.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A real HDFS on loopback serves tables to the unshaded driver. */
class HdfsTest {
    /** Small, so that the files of test-data span several blocks. */
    private static final int BLOCK_BYTES = 1 << 15;

    private static final File TEST_DATA = new File("../test-data");

    private static MiniDFSCluster cluster;
    private static FileSystem files;
    private static String root;

    @BeforeAll
    static void startCluster(@TempDir File storage) throws IOException {
        Configuration configuration = new Configuration();
        configuration.setInt("dfs.blocksize", BLOCK_BYTES);
        configuration.setInt("dfs.namenode.fs-limits.min-block-size", BLOCK_BYTES);
        configuration.set("dfs.datanode.hostname", "127.0.0.1");
        for (String server : List.of("rpc", "servicerpc", "http")) {
            configuration.set("dfs.namenode." + server + "-bind-host", "127.0.0.1");
        }
        cluster = new MiniDFSCluster.Builder(configuration, storage).build();
        cluster.waitActive();
        files = cluster.getFileSystem();
        root = "hdfs://127.0.0.1:" + cluster.getNameNodePort();
        for (String format : List.of("csv", "parquet")) {
            upload(format, "/" + format);
        }
    }

    @AfterAll
    static void stopCluster() {
        cluster.shutdown();
    }

    private static void upload(String local, String path) throws IOException {
        files.copyFromLocalFile(
                new Path(new File(TEST_DATA, local).getCanonicalFile().toURI()), new Path(path));
    }

    private static void write(String path, String text) throws IOException {
        try (OutputStream out = files.create(new Path(path))) {
            out.write(text.getBytes(StandardCharsets.UTF_8));
        }
    }

    private static Connection connect(String location) throws SQLException {
        return DriverManager.getConnection("jdbc:leastwise:" + location);
    }

    private static List<String> rows(String location, String sql) throws SQLException {
        try (Connection connection = connect(location)) {
            return rows(connection, sql);
        }
    }

    private static List<String> rows(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            List<String> rows = new ArrayList<>();
            while (result.next()) {
                StringJoiner row = new StringJoiner(" ");
                for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                    row.add(result.getString(i));
                }
                rows.add(row.toString());
            }
            return rows;
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"csv", "parquet"})
    void tablesReadAsTheyDoFromALocalFolder(String format) throws Exception {
        assertTrue(files.getFileStatus(new Path("/" + format + "/workers." + format))
                        .getLen()
                > BLOCK_BYTES);
        String teams = Files.readString(TEST_DATA.toPath().resolve("queries/teams.sql"));
        for (String sql : List.of("SHOW TABLES", "SELECT * FROM workers", "SELECT * FROM airports", teams)) {
            assertEquals(rows(TEST_DATA + "/" + format, sql), rows(root + "/" + format, sql), sql);
        }
        assertEquals(List.of("9000"), rows(root + "/" + format + "/workers." + format, "SELECT COUNT(*) FROM workers"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"csv", "parquet"})
    void aPartitionedFolderIsOneTable(String format) throws Exception {
        String lake = "/lake-" + format;
        upload(format + "/legs." + format, lake + "/legs/season=2023/part-0." + format);
        upload(format + "/legs." + format, lake + "/legs/season=2024/part-0." + format);
        write(lake + "/legs/_SUCCESS", "");
        String sql = "SELECT season, COUNT(seats) FROM legs GROUP BY season ORDER BY season";
        try (Connection connection = connect(root + lake)) {
            assertEquals(List.of("2023 4000", "2024 4000"), rows(connection, sql));
            upload(format + "/legs." + format, lake + "/legs/season=2024/part-1." + format);
            assertEquals(List.of("2023 4000", "2024 8000"), rows(connection, sql));
        }
    }

    @Test
    void aReplacedFileIsReadAnew() throws Exception {
        String sql = "SELECT LEAST(a.x, b.x) AS score FROM t a, t b ORDER BY score DESC LIMIT 2";
        write("/changing/t.csv", "x\n1\n2\n");
        try (Connection connection = connect(root + "/changing")) {
            assertEquals(List.of("2", "1"), rows(connection, sql));
            write("/changing/t.csv", "x\n7\n8\n");
            assertEquals(List.of("8", "7"), rows(connection, sql));
            files.delete(new Path("/changing/t.csv"), false);
            assertEquals(
                    "42S02",
                    assertThrows(SQLException.class, () -> rows(connection, sql))
                            .getSQLState());
        }
    }

    @Test
    void aMissingFolderIsNamed() {
        String message = assertThrows(SQLException.class, () -> rows(root + "/nowhere", "SHOW TABLES"))
                .getMessage();
        assertTrue(message.contains("/nowhere") && message.contains("does not exist"), message);
    }
}
