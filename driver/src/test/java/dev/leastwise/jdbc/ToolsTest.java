package dev.leastwise.jdbc;

import static dev.leastwise.jdbc.Fixtures.PAIRS;
import static dev.leastwise.jdbc.Fixtures.assertContains;
import static dev.leastwise.jdbc.Fixtures.pairs;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import schemacrawler.schema.Catalog;
import schemacrawler.schema.Column;
import schemacrawler.schema.Table;
import schemacrawler.schemacrawler.LoadOptionsBuilder;
import schemacrawler.schemacrawler.SchemaCrawlerOptionsBuilder;
import schemacrawler.schemacrawler.SchemaInfoLevelBuilder;
import schemacrawler.tools.utility.SchemaCrawlerUtility;
import sqlline.SqlLine;
import us.fatehi.utility.datasource.DatabaseConnectionSources;

/** Runs the real SQLLine and SchemaCrawler. */
class ToolsTest extends FolderTest {
    /** SchemaCrawler narrates its work. A logger keeps its level only while it is referenced. */
    private static final List<Logger> CRAWLER_LOGS =
            List.of(Logger.getLogger("schemacrawler"), Logger.getLogger("us.fatehi"));

    @Test
    void sqlLineBrowsesAndQueries() throws IOException {
        Path script = Files.writeString(
                folder.resolve("script.sql"),
                String.join(
                        "\n",
                        "!tables",
                        "!columns workers",
                        "!primarykeys workers",
                        "!dbinfo",
                        "!typeinfo",
                        "!metadata getTableTypes",
                        PAIRS + " LIMIT 1 OFFSET 600;",
                        "SELECT name, hired FROM workers WHERE id = 2;",
                        ""));
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        SqlLine sqlLine = new SqlLine();
        sqlLine.setOutputStream(output);
        sqlLine.setErrorStream(output);
        String[] arguments = {
            "-u",
            url,
            "-n",
            "",
            "-p",
            "",
            "--outputformat=csv",
            "--historyfile=" + folder.resolve("history"),
            "--run=" + script
        };

        SqlLine.Status status = sqlLine.begin(arguments, InputStream.nullInputStream(), false);

        String text = output.toString(StandardCharsets.UTF_8);
        assertEquals(SqlLine.Status.OK, status, text);
        assertFalse(
                Pattern.compile("Error|Exception|not supported|can ?not access")
                        .matcher(text)
                        .find(),
                text);
        assertContains("'numbers','TABLE'", text);
        assertContains("'workers','hired','91','DATE'", text);
        assertContains(
                pairs().get(600).stream().map(value -> "'" + value + "'").collect(Collectors.joining(",")), text);
        assertContains("'worker 2','2020-01-03'", text);
    }

    @Test
    void schemaCrawlerReadsEverything() {
        CRAWLER_LOGS.forEach(log -> log.setLevel(Level.WARNING));
        LeastwiseDataSource source = new LeastwiseDataSource();
        source.setUrl(url);
        Catalog catalog = SchemaCrawlerUtility.getCatalog(
                DatabaseConnectionSources.fromDataSource(source),
                SchemaCrawlerOptionsBuilder.newSchemaCrawlerOptions()
                        .withLoadOptions(LoadOptionsBuilder.builder()
                                .withSchemaInfoLevel(SchemaInfoLevelBuilder.maximum())
                                .toOptions()));
        Map<String, List<String>> tables = new TreeMap<>();
        for (Table table : catalog.getTables()) {
            tables.put(
                    table.getName(),
                    table.getColumns().stream().map(Column::getName).toList());
        }
        assertEquals(
                Map.of("numbers", List.of("n"), "workers", List.of("id", "name", "shift", "skill", "hired")), tables);
        assertEquals("Leastwise", catalog.getDatabaseInfo().getProductName());
    }
}
