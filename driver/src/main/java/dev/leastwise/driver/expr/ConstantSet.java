package dev.leastwise.driver.expr;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.type.SqlType;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The literals of an IN list that are not NULL. */
public final class ConstantSet {
    private final SqlType.Storage storage;
    private final long[] sortedKeys;
    private final Set<Object> objects = new HashSet<>();

    public ConstantSet(SqlType type, List<Expr> candidates) {
        storage = type.storage();
        long[] keys = new long[candidates.size()];
        int count = 0;
        for (Expr candidate : candidates) {
            Object value = Coercion.valueOf(candidate);
            if (value instanceof Number number && storage != SqlType.Storage.OBJECT) {
                keys[count++] = key(number);
            } else if (value != null) {
                objects.add(value);
            }
        }
        sortedKeys = Arrays.copyOf(keys, count);
        Arrays.sort(sortedKeys);
    }

    /** Returns a long that orders and equates as a stored Long or Double does. */
    public static long key(Number stored) {
        return stored instanceof Double real ? Values.orderKey(real) : stored.longValue();
    }

    public boolean containsKey(long key) {
        return Arrays.binarySearch(sortedKeys, key) >= 0;
    }

    boolean contains(Cell evaluated) {
        return switch (storage) {
            case LONG -> containsKey(evaluated.whole);
            case DOUBLE -> containsKey(Values.orderKey(evaluated.real));
            case OBJECT -> objects.contains(evaluated.object);
        };
    }
}
