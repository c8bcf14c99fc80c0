package dev.leastwise.driver.catalog;

import dev.leastwise.driver.csv.CsvOptions;
import dev.leastwise.driver.table.Table;
import java.util.List;

/** The tables at one location, as its files are at the time of each call. Safe to share between threads. */
public final class Catalog {
    private Catalog() {}

    /** Opens a folder, a file or a Hadoop URI, and fails if it is not there. */
    public static Catalog open(String location, CsvOptions options) {
        throw new UnsupportedOperationException();
    }

    /** Returns the names of the tables, sorted. Reads no data. */
    public List<String> tableNames() {
        throw new UnsupportedOperationException();
    }

    /**
     * Finds a table by its name in any letter case, or fails with the nearest name. While its files are unchanged,
     * every connection in the JVM gets the same {@link Table}, with what it has learnt.
     */
    public Entry table(String name) {
        throw new UnsupportedOperationException();
    }

    /** Releases what the location's file system holds. */
    public void close() {}

    /** A table, with its name as the folder spells it. */
    public record Entry(String name, Table table) {}
}
