package dev.leastwise.engine.rows;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Turns a row of each of some tables into the rows that they were made from. */
public final class RowMap {
    private final int width;
    private final int[] sources;
    private final IntTable.Origin[] origins;
    private final boolean identity;

    /** @param width the number of slots */
    public RowMap(List<IntTable> tables, int width) {
        this.width = width;
        this.origins =
                tables.stream().flatMap(table -> table.origins().stream()).toArray(IntTable.Origin[]::new);
        this.sources = new int[origins.length];
        boolean same = tables.size() == width && origins.length == width;
        int next = 0;
        for (int source = 0; source < tables.size(); source++) {
            for (IntTable.Origin origin : tables.get(source).origins()) {
                sources[next++] = source;
                same &= origin.slot() == source && origin.rows() == null;
            }
        }
        this.identity = same;
    }

    public static RowMap identity(int width) {
        IntTable empty = new IntTable(0, Map.of(), List.of());
        return new RowMap(IntStream.range(0, width).mapToObj(empty::inSlot).toList(), width);
    }

    public int width() {
        return width;
    }

    public boolean isIdentity() {
        return identity;
    }

    public void map(int[] rows, int[] mapped) {
        for (int i = 0; i < origins.length; i++) {
            mapped[origins[i].slot()] = origins[i].row(rows[sources[i]]);
        }
    }
}
