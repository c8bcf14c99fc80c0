package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.format.parquet.metadata.ParquetFooter;
import dev.leastwise.driver.format.parquet.metadata.RowGroup;
import java.util.ArrayList;
import java.util.List;

/** The rows of one row group from {@code first} to just before {@code end}. There is at least one. */
record Stretch(int group, long first, long end) {
    static List<Stretch> all(ParquetFooter footer) {
        List<Stretch> all = new ArrayList<>();
        for (RowGroup group : footer.groups()) {
            all.add(new Stretch(all.size(), 0, group.rows()));
        }
        return all;
    }

    long rows() {
        return end - first;
    }
}
