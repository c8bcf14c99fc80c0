package dev.leastwise.driver.expr.batch;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.type.SqlType;
import java.math.BigDecimal;

/**
 * The values of one expression in a block of rows, side by side: doubles, or else longs, which for a DECIMAL of any
 * width are unscaled. A block in which something overflows or fails is left to a {@link Cell}, which says what is wrong.
 */
public abstract class Numbers {
    public final SqlType type;
    public final long[] wholes;
    public final double[] reals;

    /** Means something only if {@link #hasNulls}. */
    public final boolean[] nulls = new boolean[BatchView.BLOCK];

    public boolean hasNulls;

    Numbers(SqlType type) {
        boolean real = type.storage() == SqlType.Storage.DOUBLE;
        this.type = type;
        this.wholes = new long[real ? 0 : BatchView.BLOCK];
        this.reals = new double[real ? BatchView.BLOCK : 0];
    }

    /** Returns whether the values of a type can be held so. Those of text and of bytes cannot. */
    public static boolean canHold(SqlType type) {
        return type.storage() != SqlType.Storage.OBJECT || type.kind() == SqlType.Kind.DECIMAL;
    }

    public static Numbers of(Expr expr, BatchView view) {
        return NumberLoops.compile(expr, view);
    }

    /** Computes the values in some rows of the view's batch, and returns false if a cell has to. */
    public final boolean tryCompute(int[] rows, int count) {
        try {
            compute(rows, count);
            return true;
        } catch (ArithmeticException e) {
            return false;
        } catch (Failure failure) {
            if (!failure.state().isAboutAValue()) {
                throw failure;
            }
            return false;
        }
    }

    abstract void compute(int[] rows, int count);

    public final boolean isNull(int index) {
        return hasNulls && nulls[index];
    }

    /** Puts a value that is not NULL in a cell of the same type. */
    public final void read(int index, Cell cell) {
        switch (cell.storage) {
            case LONG -> cell.whole = wholes[index];
            case DOUBLE -> cell.real = reals[index];
            case OBJECT -> cell.object = BigDecimal.valueOf(wholes[index], type.scale());
        }
    }
}
