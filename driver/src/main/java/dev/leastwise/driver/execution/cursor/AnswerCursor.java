package dev.leastwise.driver.execution.cursor;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.engine.Answers;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Cursor;
import java.math.BigInteger;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The engine's answers as rows. While it keeps stepping one way it reads ahead, into ever longer {@link Block}s. A
 * column is fetched only when a cell is asked for.
 */
public final class AnswerCursor implements RowCursor {
    private static final int LONGEST_BLOCK = 1024;
    private static final int GROWTH = 4;

    private final Answers answers;
    private final Cursor cursor;
    private final int[] answer;
    private final int[] @Nullable [] selections;
    private final Budget budget;
    private final int longestBlock;
    private final Block block;
    private @Nullable SortKeyCell sortKey;
    private List<Cell> cells = List.of();

    /** The block's first answer is at {@code origin + offset}, and the others follow in {@code direction}. */
    private BigInteger origin = BigInteger.ZERO;

    private long offset;
    private int direction = 1;

    /** Whether reading ahead ran off the end, which leaves the engine's cursor on no answer. */
    private boolean exhausted;

    /**
     * Opens a cursor with no columns yet.
     *
     * @param mayReadAhead false if a step may take long, so that none should be taken before it is asked for
     * @param selections for each atom, the rows of its table that it has, or null for all
     */
    public AnswerCursor(Answers answers, boolean mayReadAhead, int[] @Nullable [] selections, Budget budget) {
        this.answers = answers;
        this.cursor = answers.cursor(budget);
        this.answer = cursor.rows();
        this.selections = selections;
        this.budget = budget;
        this.longestBlock = mayReadAhead ? LONGEST_BLOCK : 1;
        this.block = new Block(selections, answer.length, budget);
    }

    /** Returns what makes cells that read the current answer. */
    public ColumnCells columns() {
        return block;
    }

    /** Returns a cell for the first sort key, which {@code compiler} makes, that is evaluated once for many ties. */
    public Cell firstSortKey(Function<ColumnCells, Cell> compiler) {
        Block heads = new Block(selections, answer.length, budget);
        sortKey = new SortKeyCell(block, heads, compiler.apply(heads));
        return block.register(sortKey);
    }

    /** Puts the current answer's row in each of the first atoms in {@code target}. */
    public void readAnswer(int[] target) {
        for (int atom = 0; atom < target.length; atom++) {
            target[atom] = block.rows[atom][block.index];
        }
    }

    /** Sets the columns, before the first move. */
    public void show(List<Cell> columns) {
        cells = columns;
    }

    @Override
    public BigInteger count() {
        return answers.count(budget);
    }

    @Override
    public boolean seek(long position) {
        origin = BigInteger.ZERO;
        offset = position;
        return position > Long.MAX_VALUE / 2 ? seek(BigInteger.valueOf(position)) : arrive(cursor.seek(position));
    }

    @Override
    public boolean seek(BigInteger position) {
        origin = position;
        offset = 0;
        return arrive(cursor.seek(position));
    }

    private boolean arrive(boolean found) {
        exhausted = !found;
        block.clear(1);
        if (found) {
            addRun(1);
        }
        return found;
    }

    @Override
    public boolean next() {
        return step(1);
    }

    @Override
    public boolean previous() {
        return step(-1);
    }

    private boolean step(int way) {
        if (way == direction && block.index + 1 < block.size) {
            block.index++;
            return true;
        }
        return stepOtherwise(way);
    }

    private boolean stepOtherwise(int way) {
        if (way != direction && block.index > 0) {
            block.index--;
            return true;
        }
        long target = offset + (long) direction * block.index + way;
        boolean elsewhere = way != direction && (block.size > 1 || exhausted);
        direction = way;
        if (elsewhere) {
            // The engine's cursor stands at the other end of the block, or beyond it.
            BigInteger position = origin.add(BigInteger.valueOf(target));
            return position.signum() >= 0 && seek(position);
        }
        int capacity = Math.min(longestBlock, GROWTH * block.size);
        offset = target;
        block.clear(capacity);
        while (!exhausted && block.size < capacity) {
            exhausted = !(way > 0 ? cursor.next() : cursor.previous());
            if (!exhausted) {
                addRun(capacity);
            }
        }
        return block.size > 0;
    }

    /** Adds the engine's current answer to the block, and then those of its ties that come cheaply. */
    private void addRun(int capacity) {
        block.add(answer);
        if (block.size < capacity) {
            block.size += cursor.stepWithinTie(direction > 0, block.rows, block.size, capacity);
        }
        if (sortKey != null) {
            sortKey.addRun(answer);
        }
    }

    @Override
    public ReadAhead readAhead() {
        return block;
    }

    @Override
    public int lend() {
        return direction > 0 ? block.size - 1 - block.index : 0;
    }

    @Override
    public Cell cell(int column) {
        return cells.get(column);
    }

    @Override
    public void close() {}
}
