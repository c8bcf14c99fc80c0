package dev.leastwise.driver.format;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Work;
import java.util.List;
import java.util.Map;

/**
 * One version of a table's files. Safe to share between threads. It holds no file open and no column in memory.
 *
 * <p>The types of a large CSV file are first taken from a sample. Reading a column settles its type, which may then be
 * wider, so a caller compares the columns that it gets with the fields that it planned for, and plans again.
 */
public interface Table {
    /** Returns a value that is equal for two tables exactly if their files and overrides are. */
    Object identity();

    /** Returns the identity of the table that this one is a part of, or else its own. */
    default Object version() {
        return identity();
    }

    /** Returns where the table is kept, which is equal for all its versions. The catalog's tables all know this. */
    default String location() {
        return "";
    }

    /** Returns about how many bytes the files take, uncompressed where that is known. */
    long fileBytes();

    /** Returns the columns, with the best types known. Names are not empty, and differ in more than case. */
    List<Field> fields(Work work);

    /** Returns this table with the fields of {@link Fields#withFileName}. The catalog's tables all offer them. */
    default Table withFileName() {
        return this;
    }

    /** Reads as much as is needed, in constant memory, to make every type final. Returns whether a field changed. */
    boolean settle(Work work);

    /** Reads on, in constant memory, until each of these columns that was empty in the sample has shown a value. */
    default void typeBlankColumns(int[] columns, Work work) {}

    /** Counts the rows, in constant memory, and remembers the count. */
    long rowCount(Work work);

    /** Reads whole columns, in parallel. There is at least one. */
    List<Column> load(int[] columns, Work work);

    /** Reads columns, perhaps none, in batches of bounded size, with the types that {@link #fields} now gives. */
    Batches stream(int[] columns, Work work);

    /** Returns the rows in order, but for any that are known not to pass a sieve. Their types are those of a stream. */
    default List<TableSegment> segments(Sieve sieve, Work work) {
        return List.of(new TableSegment() {
            @Override
            public long rowCount() {
                return -1;
            }

            @Override
            public Batches open(int[] columns, Spares spares, Work reader) {
                return stream(columns, reader);
            }
        });
    }

    /** Returns what has been skipped, padded or left as text so far, with file and line. Empty for a clean table. */
    List<String> warnings();

    /** Returns what was guessed about the whole file, by the key that overrides it, for DESCRIBE. */
    Map<String, String> guesses(Work work);
}
