package dev.leastwise.driver.format;

import dev.leastwise.driver.common.Work;

/** Some rows of a table, in order, that one thread can read while others read other segments. */
public interface TableSegment {
    /** Returns the number of rows, or -1 if only reading them can tell. */
    long rowCount();

    /**
     * Opens the rows. A column of a batch may be decoded only when it is first asked for, by any thread, and it is on loan: the next
     * batch that is read with the same {@code spares} may overwrite its arrays, though never its pages of text.
     */
    Batches open(int[] columns, Spares spares, Work work);
}
