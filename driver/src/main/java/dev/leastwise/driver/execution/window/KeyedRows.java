package dev.leastwise.driver.execution.window;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.execution.context.MaterializedRows;
import dev.leastwise.driver.execution.encode.TupleTable;
import dev.leastwise.driver.plan.Mapping;
import dev.leastwise.driver.plan.Wanted;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.parallel.Parallel;
import java.util.List;

/** Stored rows that are found by their first columns. */
public final class KeyedRows implements LookupTable {
    private static final int SEVERAL = -1;

    private final MaterializedRows rows;
    private final TupleTable keys;

    /** The row that has each key. */
    private final int[] rowOfKey;

    public KeyedRows(MaterializedRows rows, int keyCount, Budget budget) {
        this.rows = rows;
        this.keys = new TupleTable(keyCount);
        this.rowOfKey = Allocate.ints(budget, rows.rowCount());
        int[] current = new int[1];
        TupleTable.Probe probe =
                keys.probe(Lists.map(rows.columns().subList(0, keyCount), column -> column.cell(current, 0)));
        for (; current[0] < rowOfKey.length; current[0]++) {
            if (current[0] % Parallel.CHUNK == 0) {
                budget.checkpoint();
            }
            int known = keys.size();
            int key = probe.add(budget);
            rowOfKey[key] = key == known ? current[0] : SEVERAL;
        }
    }

    public static Failure severalRows() {
        return new Failure(
                SqlState.TOO_MANY_ROWS,
                "A subquery that stands for one value gave more than one row. Aggregate it, or add LIMIT 1.");
    }

    @Override
    public Mapping mapping(Wanted wanted, Budget budget) {
        Wanted.Value value = (Wanted.Value) wanted;
        Column column = rows.columns().get(value.column());
        return new Mapping() {
            @Override
            public Cell cell(SqlType type, List<Cell> operands) {
                TupleTable.Probe probe = keys.probe(operands);
                return new Cell(type) {
                    @Override
                    public boolean evaluate() {
                        int key = probe.find();
                        if (key >= 0 && rowOfKey[key] == SEVERAL) {
                            throw severalRows();
                        }
                        return key < 0 ? set(value.missing().value()) : column.read(rowOfKey[key], this);
                    }
                };
            }

            @Override
            public long bytes() {
                return KeyedRows.this.bytes();
            }
        };
    }

    @Override
    public long bytes() {
        return rows.bytes() + keys.bytes() + (long) Integer.BYTES * rowOfKey.length;
    }
}
