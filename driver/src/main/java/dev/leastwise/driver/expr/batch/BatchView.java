package dev.leastwise.driver.expr.batch;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.expr.Cells;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Reservation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Expressions, compiled once, over columns that are exchanged from batch to batch. For one thread. */
public final class BatchView {
    /** The most rows that are filtered or computed in one call. */
    public static final int BLOCK = Bulk.BLOCK;

    private final List<? extends Expr> inputs;
    private final List<Expr> conditions;
    private final Reservation memory;

    /** The filters of the conditions that some row has reached. A column that only the others read stays unread. */
    private final List<List<RowFilter>> filters = new ArrayList<>();

    private List<Column> batch = List.of();
    private final @Nullable Column[] fetched;
    private int row;

    /** Takes what each column of a batch stands for, and the conditions of {@link #filter}. */
    public BatchView(List<? extends Expr> inputs, List<Expr> conditions, Budget budget) {
        this.inputs = inputs;
        this.conditions = conditions;
        this.memory = new Reservation(budget);
        this.fetched = new Column[inputs.size()];
    }

    public void show(List<Column> columns) {
        batch = columns;
        Arrays.fill(fetched, null);
        filters.clear();
        memory.close();
    }

    /** Returns the place of the column that stands for an expression, or -1. */
    public int slotOf(Expr expr) {
        return inputs.indexOf(expr);
    }

    /** Other threads may fetch other columns of the batch meanwhile. */
    public Column column(int slot) {
        Column column = fetched[slot];
        return column != null ? column : fetch(slot);
    }

    private Column fetch(int slot) {
        Column column = batch.get(slot);
        if (!column.type().equals(inputs.get(slot).type())) {
            throw Batches.widerColumn();
        }
        fetched[slot] = column;
        return column;
    }

    /** Lists those of {@code size} rows, from {@code first} on, that meet every condition, and returns their number. */
    public int filter(int first, int size, int[] rows) {
        for (int i = 0; i < size; i++) {
            rows[i] = first + i;
        }
        int count = size;
        for (int i = 0; i < conditions.size() && count > 0; i++) {
            if (i == filters.size()) {
                filters.add(new RowFilters(conditions.subList(i, i + 1), this::columnOf, memory).forOneThread());
            }
            for (RowFilter filter : filters.get(i)) {
                count = filter.keep(rows, count);
            }
        }
        return count;
    }

    private @Nullable Column columnOf(Expr expr) {
        int slot = slotOf(expr);
        return slot < 0 ? null : column(slot);
    }

    /** Points the cells at a row. */
    public void moveTo(int to) {
        row = to;
    }

    public Cell cell(Expr expr) {
        return Cells.compile(expr, part -> {
            int slot = slotOf(part);
            return slot < 0
                    ? null
                    : new Cell(part.type()) {
                        @Override
                        public boolean evaluate() {
                            return column(slot).read(row, this);
                        }
                    };
        });
    }
}
