package dev.leastwise.driver.column;

import dev.leastwise.driver.type.SqlType;
import org.jspecify.annotations.Nullable;

/**
 * A value that depends on where some cursor stands: a column, or an expression over other cells. For one thread.
 * {@link #evaluate} leaves the value in the field that the type's {@link SqlType#storage} names, so nothing is boxed.
 */
public abstract class Cell {
    public final SqlType type;
    public final SqlType.Storage storage;
    public long whole;
    public double real;
    public Object object = "";

    protected Cell(SqlType type) {
        this.type = type;
        this.storage = type.storage();
    }

    /** Computes the current value, and returns false if it is NULL. */
    public abstract boolean evaluate();

    /** Evaluates the cell and returns its stored form: a Long, a Double, the object, or null. */
    public final @Nullable Object stored() {
        return evaluate() ? evaluated() : null;
    }

    /** Returns the stored form of the value that the cell has just evaluated to. */
    public final Object evaluated() {
        return switch (storage) {
            case LONG -> Long.valueOf(whole);
            case DOUBLE -> Double.valueOf(real);
            case OBJECT -> object;
        };
    }

    /** Takes a value in stored form, and returns false if it is null. */
    protected final boolean set(@Nullable Object stored) {
        if (stored instanceof Long value) {
            whole = value;
        } else if (stored instanceof Double value) {
            real = value;
        } else if (stored != null) {
            object = stored;
        }
        return stored != null;
    }

    /** Evaluates {@code other}, which has the same storage, and takes its value. */
    protected final boolean copy(Cell other) {
        if (!other.evaluate()) {
            return false;
        }
        whole = other.whole;
        real = other.real;
        object = other.object;
        return true;
    }
}
