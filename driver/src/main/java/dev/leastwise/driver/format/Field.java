package dev.leastwise.driver.format;

import dev.leastwise.driver.type.SqlType;

/**
 * A column of a table.
 *
 * @param note how the column was read, for DESCRIBE, such as "day first"; empty if nothing was guessed
 */
public record Field(String name, SqlType type, String note) {
    /** The hidden column: the path of a row's file, from the connection's folder. */
    public static final Field FILE_NAME = new Field("filename", SqlType.VARCHAR, "the file of the row");
}
