package dev.leastwise.driver.common;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Small operations on immutable lists, without the streams that every statement would pay for. */
public final class Lists {
    private Lists() {}

    public static <T> List<T> concat(List<? extends T> first, List<? extends T> second) {
        List<T> both = new ArrayList<>(first.size() + second.size());
        both.addAll(first);
        both.addAll(second);
        return Collections.unmodifiableList(both);
    }

    public static <T, R> List<R> map(Collection<? extends T> items, Function<T, R> change) {
        List<R> changed = new ArrayList<>(items.size());
        for (T item : items) {
            changed.add(change.apply(item));
        }
        return Collections.unmodifiableList(changed);
    }

    public static <T> List<T> filter(Collection<? extends T> items, Predicate<T> test) {
        List<T> kept = new ArrayList<>(items.size());
        for (T item : items) {
            if (test.test(item)) {
                kept.add(item);
            }
        }
        return Collections.unmodifiableList(kept);
    }

    /** Returns a list that computes each item when it is first asked for. Threads may ask for different items. */
    public static <T> List<T> lazy(int size, IntFunction<T> item) {
        List<@Nullable T> known = new ArrayList<>(Collections.nCopies(size, null));
        return new AbstractList<>() {
            @Override
            public T get(int index) {
                T value = known.get(index);
                if (value == null) {
                    value = item.apply(index);
                    known.set(index, value);
                }
                return value;
            }

            @Override
            public int size() {
                return size;
            }
        };
    }

    /** Returns the first of each set of equal items. */
    public static <T> List<T> distinct(List<? extends T> items) {
        return List.copyOf(new LinkedHashSet<>(items));
    }
}
