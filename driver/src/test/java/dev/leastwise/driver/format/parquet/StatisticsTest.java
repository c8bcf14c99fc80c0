package dev.leastwise.driver.format.parquet;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.expr.Cells;
import dev.leastwise.driver.expr.batch.Sieves;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.Spares;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.TableRows;
import dev.leastwise.driver.format.TableSegment;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Operator;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.apache.parquet.column.ParquetProperties.WriterVersion;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.Statistics;
import org.apache.parquet.schema.MessageType;
import org.junit.jupiter.api.Test;

/** Which rows of a file are read for a condition, by the statistics of its groups and pages. */
class StatisticsTest {
    private static final int ROWS = 1200;
    private static final MessageType SCHEMA = ParquetJava.schema(
            "required int32 id; optional int64 number; optional double real; optional binary word (STRING); repeated int32 list;");

    private static byte[] file(SplittableRandom random) {
        List<Group> rows = new ArrayList<>();
        for (int id = 0; id < ROWS; id++) {
            Group row = new SimpleGroup(SCHEMA).append("id", id).append("list", id);
            if (id / 90 != 3 && random.nextInt(300) > 0) {
                row.append("number", id / 3 - 200L + random.nextInt(3))
                        .append("real", random.nextInt(700) == 0 ? Double.NaN : -Math.floor((id - 600) / 20.0))
                        .append("word", Character.toString('a' + id / 8) + "é".repeat(random.nextInt(5)));
            }
            rows.add(row);
        }
        return ParquetJava.write(
                SCHEMA,
                rows,
                writer -> writer.withRowGroupRowCountLimit(400)
                        .withPageRowCountLimit(20 + random.nextInt(60))
                        .withMinRowCountForPageSizeCheck(10)
                        .withDictionaryEncoding(random.nextBoolean())
                        .withWriterVersion(random.nextBoolean() ? WriterVersion.PARQUET_1_0 : WriterVersion.PARQUET_2_0)
                        .withStatisticsTruncateLength(3)
                        .withColumnIndexTruncateLength(3));
    }

    private static Expr compare(Table table, int column, Operator operator, Object value) {
        SqlType type = table.fields(Work.UNLIMITED).get(column).type();
        return new Expr.Compare(operator, new Expr.ColumnRef(0, column, type), new Expr.Literal(value, type));
    }

    private static List<List<Object>> read(Table table, Expr condition) {
        List<List<Object>> rows = new ArrayList<>();
        Spares spares = new Spares();
        for (TableSegment segment : table.segments(Sieves.of(List.of(condition)), Work.UNLIMITED)) {
            try (Batches batches = segment.open(TableRows.allColumns(table), spares, Work.UNLIMITED)) {
                for (int index = 0; batches.count(index) >= 0; index++) {
                    rows.addAll(TableRows.of(batches.read(index).columns()));
                }
            }
        }
        return rows;
    }

    @Test
    void everyRowThatPassesIsRead() {
        long skipped = 0;
        for (int seed = 0; seed < 8; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Table table = InMemory.table(file(random));
            List<List<Object>> all = TableRows.read(table);
            List<Column> columns = table.load(TableRows.allColumns(table), Work.UNLIMITED);
            for (int trial = 0; trial < 40; trial++) {
                int column = random.nextInt(4);
                int[] row = {random.nextInt(ROWS)};
                Cell cell = columns.get(column).cell(row, 0);
                Operator operator = List.of(Operator.values()).get(random.nextInt(Operator.values().length));
                Expr condition = cell.evaluate()
                        ? compare(table, column, operator, cell.evaluated())
                        : new Expr.IsNull(new Expr.ColumnRef(0, column, cell.type));
                Cell test = Cells.compile(condition, part -> part instanceof Expr.ColumnRef ? cell : null);
                Set<List<Object>> read = new HashSet<>(read(table, condition));
                for (row[0] = 0; row[0] < ROWS; row[0]++) {
                    boolean passes = test.evaluate() && test.whole != 0;
                    assertTrue(read.remove(all.get(row[0])) || !passes, condition::toString);
                }
                assertEquals(Set.of(), read);
                skipped += ROWS - read(table, condition).size();
            }
        }
        assertTrue(skipped > 8 * 40 * ROWS / 4, "Only " + skipped + " rows were skipped");
    }

    @Test
    void oneValueTakesOnePage() {
        Table table = InMemory.table(file(new SplittableRandom(1)));
        assertTrue(read(table, compare(table, 0, Operator.EQUAL, 777L)).size() < 100);
    }

    private static Table withStatistics(boolean ordered, int column, Statistics statistics) {
        Consumer<FileMetaData> edit = footer -> {
            footer.setColumn_orders(ordered ? footer.getColumn_orders() : null);
            footer.getRow_groups().forEach(group -> {
                group.getColumns().get(column).getMeta_data().setStatistics(statistics);
                group.getColumns().get(column).setColumn_index_offset(5);
            });
        };
        return InMemory.table(ParquetJava.withFooter(file(new SplittableRandom(1)), edit));
    }

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.ISO_8859_1);
    }

    @Test
    void longsAreKeptAsIntsOnlyIfTheyAllFit() {
        MessageType schema = ParquetJava.schema("required int64 number;");
        for (long last : new long[] {7, 1L << 40}) {
            for (boolean coded : new boolean[] {false, true}) {
                List<Group> rows =
                        new ArrayList<>(Collections.nCopies(70_000, new SimpleGroup(schema).append("number", -5L)));
                rows.add(new SimpleGroup(schema).append("number", last));
                byte[] file = ParquetJava.withFooter(
                        ParquetJava.write(schema, rows, writer -> writer.withDictionaryEncoding(coded)),
                        footer -> footer.getRow_groups()
                                .get(0)
                                .getColumns()
                                .get(0)
                                .getMeta_data()
                                .getStatistics()
                                .setMax_value(new byte[Long.BYTES]));
                Column column =
                        InMemory.table(file).load(new int[] {0}, Work.UNLIMITED).get(0);
                assertEquals(last == 7, column instanceof Column.Ints);
                assertEquals(last, column.cell(new int[] {70_000}, 0).stored());
                assertEquals(-5L, column.cell(new int[] {0}, 0).stored());
            }
        }
    }

    @Test
    void doubtfulStatisticsRuleOutNothing() {
        Statistics narrow = new Statistics().setMin_value(bytes("x")).setMax_value(bytes("y"));
        for (Table table : List.of(
                withStatistics(false, 3, narrow),
                withStatistics(true, 3, new Statistics().setMin(bytes("x")).setMax(bytes("y"))),
                withStatistics(
                        true, 3, new Statistics().setMin_value(bytes("y")).setMax_value(bytes("x"))),
                withStatistics(
                        true, 3, new Statistics().setMin_value(bytes("x")).setMax_value(bytes("\303"))),
                withStatistics(
                        true, 3, new Statistics().setMin_value(bytes("a")).setMax_value(bytes("b"))),
                withStatistics(false, 3, new Statistics().setNull_count(400)),
                withStatistics(true, 3, null))) {
            assertEquals(
                    ROWS, read(table, compare(table, 3, Operator.EQUAL, "bé")).size());
        }
        Table believed = withStatistics(true, 3, narrow);
        assertEquals(List.of(), read(believed, compare(believed, 3, Operator.EQUAL, "bé")));
    }
}
