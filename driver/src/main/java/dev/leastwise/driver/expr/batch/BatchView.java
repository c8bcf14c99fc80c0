package dev.leastwise.driver.expr.batch;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.expr.Cells;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Reservation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Expressions, compiled once, over columns that are exchanged from batch to batch. For one thread. */
public final class BatchView {
    /** The most rows that are computed in one call. */
    public static final int BLOCK = 2048;

    private final List<? extends Expr> inputs;
    private final List<Expr> conditions;
    private final List<int[]> slotsOfConditions;
    private final Reservation memory;

    /** The filters of the conditions that some row has reached. A column that only the others read stays unread. */
    private final List<List<RowFilter>> filters = new ArrayList<>();

    private final IdentityHashMap<Expr, List<RowFilter>> further = new IdentityHashMap<>();
    private Batches.Batch batch = new Batches.Batch(0, List.of());
    private final @Nullable Column[] fetched;
    private int[] matches = {};
    private int row;

    /** Takes what each column of a batch stands for, and the conditions of {@link #filter}. */
    public BatchView(List<? extends Expr> inputs, List<Expr> conditions, Budget budget) {
        this.inputs = inputs;
        this.conditions = conditions;
        this.slotsOfConditions = Lists.map(conditions, this::slotsOf);
        this.memory = new Reservation(budget);
        this.fetched = new Column[inputs.size()];
    }

    public void show(Batches.Batch next) {
        batch = next;
        Arrays.fill(fetched, null);
        filters.clear();
        further.clear();
        memory.close();
    }

    /** Returns the place of the column that stands for an expression, or -1. */
    public int slotOf(Expr expr) {
        return inputs.indexOf(expr);
    }

    /** Returns the places of the columns that an expression reads. */
    private int[] slotsOf(Expr expr) {
        List<Expr> read = Exprs.largestParts(List.of(expr), inputs::contains);
        int[] slots = new int[read.size()];
        for (int i = 0; i < slots.length; i++) {
            slots[i] = slotOf(read.get(i));
        }
        return slots;
    }

    private void fetch(int slot) {
        if (fetched[slot] == null) {
            decode(slot);
        }
    }

    /** A method of its own is called seldom enough that the JIT leaves it alone. */
    private void decode(int slot) {
        fetched[slot] = checked(slot, batch.columns().get(slot));
    }

    /** Returns some rows of a column, which ascend, in arrays of their own. Other threads may gather other columns. */
    public Column gather(int slot, int[] rows, Budget budget) {
        return checked(slot, batch.gather(slot, rows, budget));
    }

    private Column checked(int slot, Column column) {
        if (!column.type().equals(inputs.get(slot).type())) {
            throw Batches.widerColumn();
        }
        return column;
    }

    public void fetchAll() {
        for (int slot = 0; slot < fetched.length; slot++) {
            fetch(slot);
        }
    }

    /** Returns a column that has been fetched. If this could decode it, the JIT would copy the reader into every loop. */
    public Column column(int slot) {
        return Objects.requireNonNull(fetched[slot]);
    }

    /** Finds the rows of a range that meet every condition, and returns their number. */
    public int filter(int from, int to) {
        matches = matches.length < to - from ? new int[to - from] : matches;
        int count = Bulk.listRange(from, to, matches);
        for (int i = 0; i < conditions.size() && count > 0; i++) {
            if (i == filters.size()) {
                for (int slot : slotsOfConditions.get(i)) {
                    fetch(slot);
                }
                filters.add(compile(conditions.get(i)));
            }
            count = RowFilter.keep(filters.get(i), matches, count, memory);
        }
        return count;
    }

    /** Returns the rows that the last {@link #filter} found, at the front of an array that the next one overwrites. */
    public int[] matches() {
        return matches;
    }

    /** Moves those of some rows that meet a further condition over fetched columns to the front, and counts them. */
    public int keep(Expr condition, int[] rows, int count) {
        return RowFilter.keep(further.computeIfAbsent(condition, this::compile), rows, count, memory);
    }

    private List<RowFilter> compile(Expr condition) {
        return new RowFilters(List.of(condition), this::columnOf, memory).forOneThread();
    }

    /** Returns the rows of the batch that meet every condition, in an array of their own. */
    public int[] allMatches() {
        int count = filter(0, batch.rowCount());
        return Arrays.copyOf(matches, count);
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
