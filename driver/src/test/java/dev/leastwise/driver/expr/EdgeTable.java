package dev.leastwise.driver.expr;

import dev.leastwise.driver.catalog.Catalog;
import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.ColumnBuilder;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.plan.Command;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan.Project;
import dev.leastwise.driver.sql.binder.ParsedSql;
import dev.leastwise.driver.type.SqlType;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table {@code t} whose columns hold the awkward values of each type, combined at random. */
public final class EdgeTable implements Table {
    private static final String[][] COLUMNS = {
        {"ti", "tinyint", "0;1;-1;7;127;-128"},
        {"si", "smallint", "0;3;-300;32767"},
        {"i", "int", "0;1;-1;2;3;-2;-3;7;15;-25;1000;2147483647;-2147483648"},
        {"j", "int", "0;1;2;3;7;-1;-2;-7;12"},
        {"k", "int", "0;1;2;4;-1;-3"},
        {"b", "bigint", "0;1;-1;7;-15;9007199254740993;9007199254740992;9223372036854775807;-9223372036854775808"},
        {"h", "hugeint", "0;5;-7;123456789012345678901234567890"},
        {"d", "decimal(9,2)", "0;0.1;0.5;-0.5;1.25;2.5;-2.5;7;-0.05;99.95;9999999.99"},
        {"e", "decimal(18,4)", "0;1.2345;-2.5;0.0005;150;99999999999999.9999"},
        {"w", "decimal(28,5)", "0;1.25;-2.5;7;0.1;12345678901234567890.12345"},
        {"r", "real", "0;-0.0;0.1;0.5;2.5;-1.25;7;1e10;3e38;nan;inf"},
        {"f", "double", "0;-0.0;0.1;0.5;1;2.5;-2.5;3.5;1.005;0.125;-7;1e-7;123456.789;1e19;1e308;nan;inf;-inf"},
        {"g", "double", "0;1;-1;0.5;2;8;nan;inf"},
        {"bo", "boolean", "true;false"},
        {"s", "varchar", ";a;A;hello;Hello World; a b ;aXa;a,b,,c;é😀a;Éß;\uFFFD;😀;50%;a.c;a\\x00"},
        {"u", "varchar", ";a;l;,;xy;%;h%o;_;😀;\uFFFD"},
        {
            "n",
            "varchar",
            "7; 7 ;+7;-0;2.5;-2.5;.5;7.;1e2;1e-1;1_000;0x1F;300;1e30;;x;1d;1 2;--1;e5;1e;nan;-Infinity;t;YES;0"
        },
        {
            "m",
            "varchar",
            "2020-1-2;2020/01/02;2020-02-30;2020-01-02T03:04;2020-01-02 03:04:05.1234567;2020-01-02 23:04:05-05;"
                    + "2020-01-02 03:04:05+02:30;2020-01-02 03:04:05Z;2020-01-02 24:00:00; 2020-01-02;20200102;x;"
        },
        {"bl", "blob", ";a;b\\x00;\\xFF\\x27"},
        {
            "dt",
            "date",
            "2020-01-31;2020-02-29;1969-12-31;1970-01-01;2021-01-03;2000-01-01;2024-12-30;0001-01-01;9999-12-31"
        },
        {"tm", "time", "00:00:00;10:11:12.5;23:59:59.999999"},
        {"ts", "timestamp", "2020-01-31 10:11:12.5;2020-01-31;1969-12-31 23:59:59.999999;2000-12-31 12:00:00;1900-03-01"
        },
        {"tz", "timestamptz", "2020-01-31 10:11:12.5+00;2020-01-31 01:00:00+02;1969-12-31 23:59:59+00"},
        {"ns", "timestamp_ns", "2020-01-31 10:11:12.123456789;1969-12-31 12:59:59.9999995;2020-01-31"}
    };

    public final int size;
    private final List<Field> fields = new ArrayList<>();
    private final List<Column> columns = new ArrayList<>();
    private final List<String[]> texts = new ArrayList<>();

    public EdgeTable(int size, long seed) {
        this.size = size;
        SplittableRandom random = new SplittableRandom(seed);
        for (String[] column : COLUMNS) {
            SqlType type = bindConstant("null::" + column[1]).type();
            String[] choices = column[2].split(";", -1);
            Object[] stored = new Object[choices.length + 1];
            for (int i = 0; i < choices.length; i++) {
                stored[i] = ((Expr.Literal) Typing.cast(Typing.literal(choices[i]), type)).value();
            }
            ColumnBuilder builder = new ColumnBuilder(type, size, Work.UNLIMITED);
            String[] chosen = new String[size];
            for (int row = 0; row < size; row++) {
                int choice = row < stored.length ? row : random.nextInt(stored.length);
                builder.addStored(stored[choice]);
                chosen[row] = choice < choices.length ? choices[choice] : null;
            }
            fields.add(new Field(column[0], type, ""));
            columns.add(builder.build());
            texts.add(chosen);
        }
    }

    /** Makes the same table in DuckDB, with the row number as {@code id}. */
    void copyTo(Connection duck) throws SQLException {
        StringJoiner rows = new StringJoiner(",");
        for (int row = 0; row < size; row++) {
            StringJoiner values = new StringJoiner(",", "(" + row + ",", ")");
            for (String[] column : texts) {
                values.add(column[row] == null ? "null" : "'" + column[row] + "'");
            }
            rows.add(values.toString());
        }
        String layout = Stream.of(COLUMNS).map(each -> each[0] + " " + each[1]).collect(Collectors.joining(","));
        try (Statement statement = duck.createStatement()) {
            statement.execute("create table t (id int, " + layout + ")");
            statement.execute("insert into t values " + rows);
        }
    }

    private Expr bindConstant(String expression) {
        return select("select " + expression).outputs().get(0);
    }

    public Expr bind(String expression) {
        return bindConstant(expression + " from t");
    }

    Project select(String sql) {
        Command command = ParsedSql.parse(sql)
                .bind(name -> new Catalog.Entry(name, this), List.of(), SqlType.BIGINT, 0, Work.UNLIMITED);
        return ((Command.Run) command).query();
    }

    public Column column(Expr expr) {
        return expr instanceof Expr.ColumnRef ref ? columns.get(ref.column()) : null;
    }

    /** Returns a cell that computes {@code expr} in row {@code position[0]}. */
    public Cell cell(Expr expr, int[] position) {
        return Cells.compile(
                expr, each -> column(each) == null ? null : column(each).cell(position, 0));
    }

    @Override
    public Object identity() {
        return this;
    }

    @Override
    public long fileBytes() {
        return 0;
    }

    @Override
    public List<Field> fields(Work work) {
        return fields;
    }

    @Override
    public boolean settle(Work work) {
        return false;
    }

    @Override
    public long rowCount(Work work) {
        return size;
    }

    @Override
    public List<Column> load(int[] wanted, Work work) {
        return IntStream.of(wanted).mapToObj(columns::get).toList();
    }

    @Override
    public Batches stream(int[] wanted, Work work) {
        throw new AssertionError("Binding reads no rows");
    }

    @Override
    public List<String> warnings() {
        return List.of();
    }

    @Override
    public Map<String, String> guesses(Work work) {
        return Map.of();
    }
}
