package dev.leastwise.driver.column;

import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.parallel.Parallel;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Joins columns end to end, in the most compact layout that they all allow. Pages of text are shared, not copied. */
final class Concatenation {
    private final SqlType type;
    private final List<Column> parts;
    private final Budget budget;
    private final int[] starts;
    private final int size;

    Concatenation(SqlType type, List<Column> parts, Budget budget) {
        this.type = type;
        this.parts = parts;
        this.budget = budget;
        this.starts = new int[parts.size()];
        long total = 0;
        for (int part = 0; part < starts.length; part++) {
            starts[part] = (int) total;
            total += parts.get(part).size();
        }
        this.size = Limits.checkRows(total, "A column");
    }

    Column column() {
        return switch (type.storage()) {
            case LONG -> allAre(Column.Ints.class) ? ints() : longs();
            case DOUBLE -> doubles();
            case OBJECT -> {
                if (type.kind() == SqlType.Kind.DECIMAL) {
                    yield decimals();
                }
                yield allAre(Column.Dictionary.class) ? dictionary() : text();
            }
        };
    }

    private boolean allAre(Class<? extends Column> layout) {
        return parts.stream().allMatch(part -> part.size() == 0 || layout.isInstance(part));
    }

    /** Gives each part that has rows, with its index, to {@code copy}. */
    private void forParts(ObjIntConsumer<Column> copy) {
        IntConsumer task = part -> {
            if (parts.get(part).size() > 0) {
                copy.accept(parts.get(part), part);
            }
        };
        if (size > Parallel.CHUNK) {
            Parallel.forEach(budget, starts.length, task);
        } else {
            IntStream.range(0, starts.length).forEach(task);
        }
    }

    private Column ints() {
        int[] values = Allocate.ints(budget, size);
        forParts((part, i) -> System.arraycopy(((Column.Ints) part).values(), 0, values, starts[i], part.size()));
        return new Column.Ints(type, values, nulls());
    }

    private Column longs() {
        long[] values = Allocate.longs(budget, size);
        forParts((part, i) -> {
            if (part instanceof Column.Ints ints) {
                int[] narrow = ints.values();
                int start = starts[i];
                for (int row = 0; row < narrow.length; row++) {
                    values[start + row] = narrow[row];
                }
            } else {
                System.arraycopy(((Column.Longs) part).values(), 0, values, starts[i], part.size());
            }
        });
        return new Column.Longs(type, values, nulls());
    }

    private Column doubles() {
        double[] values = Allocate.doubles(budget, size);
        forParts((part, i) -> System.arraycopy(((Column.Doubles) part).values(), 0, values, starts[i], part.size()));
        return new Column.Doubles(type, values, nulls());
    }

    private Column decimals() {
        @Nullable BigDecimal[] values = Columns.references(size, budget);
        forParts((part, i) -> {
            budget.reserve(part instanceof Column.Unscaled ? (long) Column.Decimals.BYTES_PER_VALUE * part.size() : 0);
            for (int row = 0; row < part.size(); row++) {
                values[starts[i] + row] = Columns.decimalAt(part, row);
            }
        });
        return new Column.Decimals(type, values);
    }

    private boolean @Nullable [] nulls() {
        if (parts.stream().allMatch(part -> Columns.nullFlags(part) == null)) {
            return null;
        }
        boolean[] nulls = Allocate.booleans(budget, size);
        forParts((part, i) -> {
            boolean[] flags = Columns.nullFlags(part);
            if (flags != null) {
                System.arraycopy(flags, 0, nulls, starts[i], flags.length);
            }
        });
        return nulls;
    }

    private Column dictionary() {
        List<Column> entries = new ArrayList<>();
        int[] firstEntries = new int[starts.length];
        IdentityHashMap<Column.Text, Integer> seen = new IdentityHashMap<>();
        long entryCount = 0;
        for (int i = 0; i < starts.length; i++) {
            if (parts.get(i) instanceof Column.Dictionary part) {
                Integer earlier = seen.putIfAbsent(part.entries(), (int) entryCount);
                firstEntries[i] = earlier == null ? (int) entryCount : earlier;
                if (earlier == null) {
                    entries.add(part.entries());
                    entryCount += part.entries().size();
                }
            }
        }
        if (entries.isEmpty() || entryCount > Limits.LOADED_ROWS) {
            return text();
        }
        int[] codes = Allocate.ints(budget, size);
        forParts((part, i) -> {
            int[] local = ((Column.Dictionary) part).codes();
            int start = starts[i];
            int firstEntry = firstEntries[i];
            for (int row = 0; row < local.length; row++) {
                codes[start + row] = local[row] < 0 ? -1 : firstEntry + local[row];
            }
        });
        return new Column.Dictionary(codes, (Column.Text) Columns.concat(type, entries, budget));
    }

    private Column text() {
        List<byte[]> pages = new ArrayList<>();
        long[] shifts = new long[starts.length];
        IdentityHashMap<byte[][], Integer> firstPages = new IdentityHashMap<>();
        for (int i = 0; i < starts.length; i++) {
            byte[][] own = bytesOf(parts.get(i)).pages();
            Integer earlier = firstPages.putIfAbsent(own, pages.size());
            shifts[i] = Column.Text.address(earlier == null ? pages.size() : earlier, 0);
            if (earlier == null) {
                Collections.addAll(pages, own);
            }
        }
        long[] addresses = Allocate.longs(budget, size);
        int[] lengths = Allocate.ints(budget, size);
        forParts((part, i) -> {
            Column.Text text = bytesOf(part);
            int[] codes = part instanceof Column.Dictionary dictionary ? dictionary.codes() : null;
            for (int row = 0, count = part.size(); row < count; row++) {
                int entry = codes == null ? row : codes[row];
                lengths[starts[i] + row] = entry < 0 ? -1 : text.lengths()[entry];
                addresses[starts[i] + row] = entry < 0 ? 0 : text.addresses()[entry] + shifts[i];
            }
        });
        return new Column.Text(type, pages.toArray(byte[][]::new), addresses, lengths);
    }

    private static Column.Text bytesOf(Column part) {
        return part instanceof Column.Dictionary dictionary ? dictionary.entries() : (Column.Text) part;
    }
}
