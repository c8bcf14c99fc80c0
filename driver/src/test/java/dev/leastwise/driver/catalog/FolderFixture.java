package dev.leastwise.driver.catalog;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.TableRows;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import dev.leastwise.driver.format.parquet.write.ParquetWriter;
import dev.leastwise.driver.type.SqlType;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;

/** A temporary folder to put tables in. */
abstract class FolderFixture {
    @TempDir
    Path root;

    /** Writes a text file, with / for each line break. */
    Path write(String name, String lines) {
        try {
            return Files.writeString(place(name), lines.replace('/', '\n') + "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Writes a Parquet file of one row, from each column's name, type and value in stored form. */
    Path parquet(String name, Object... columns) {
        List<String> names = new ArrayList<>();
        List<Column> values = new ArrayList<>();
        for (int i = 0; i < columns.length; i += 3) {
            names.add((String) columns[i]);
            values.add(Columns.constant((SqlType) columns[i + 1], columns[i + 2], 1, Work.UNLIMITED));
        }
        ParquetWriter.write(place(name), names, values, Work.UNLIMITED);
        return root.resolve(name);
    }

    Path place(String name) {
        try {
            Files.createDirectories(root.resolve(name).getParent());
            return root.resolve(name);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Catalog catalog() {
        return open(root);
    }

    static Catalog open(Object location) {
        return Catalog.open(location.toString(), CsvOptions.NONE);
    }

    Table table(String name) {
        return catalog().table(name).table();
    }

    static String rows(Catalog catalog, String name) {
        return TableRows.text(catalog.table(name).table());
    }
}
