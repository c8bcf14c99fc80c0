package dev.leastwise.driver.execution.context;

import dev.leastwise.driver.cache.Sized;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.Source;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Gets the columns of a query's sources, from the cache or else from files and subqueries. */
public final class SourceLoader {
    private SourceLoader() {}

    private record ColumnKey(Object table, int column) {}

    /** Returns the columns that {@code exprs} read from {@code sources}. Each file is read once at most. */
    public static Map<Expr, Column> load(List<Source> sources, Collection<? extends Expr> exprs, Context context) {
        Map<Expr, Column> loaded = new HashMap<>();
        Map<Object, Map<Expr.ColumnRef, Source.Scan>> byTable = new LinkedHashMap<>();
        Set<Expr.ColumnRef> all = Exprs.find(exprs, Expr.ColumnRef.class);
        for (Expr.ColumnRef ref : all) {
            for (Source source : sources) {
                if (source.id() == ref.source() && source instanceof Source.Scan stored) {
                    byTable.computeIfAbsent(stored.table().identity(), table -> new LinkedHashMap<>())
                            .put(ref, stored);
                }
            }
        }
        for (Map<Expr.ColumnRef, Source.Scan> refs : byTable.values()) {
            int[] wanted = columnNumbers(refs.keySet());
            List<Column> columns = load(refs.values().iterator().next().table(), wanted, context);
            for (Expr.ColumnRef ref : refs.keySet()) {
                Column column = columns.get(Arrays.binarySearch(wanted, ref.column()));
                if (!column.type().equals(ref.type())) {
                    throw Rebind.forWiderColumn();
                }
                loaded.put(ref, column);
            }
        }
        for (Source source : sources) {
            int[] wanted = source instanceof Source.Scan
                    ? new int[0]
                    : columnNumbers(Lists.filter(all, ref -> ref.source() == source.id()));
            List<Column> columns =
                    wanted.length == 0 ? List.of() : context.tableOf(source).columns(wanted, context);
            for (int i = 0; i < wanted.length; i++) {
                loaded.put(source.column(wanted[i]), columns.get(i));
            }
        }
        return loaded;
    }

    /** Returns the columns that are referred to, ascending and each once. */
    public static int[] columnNumbers(Collection<Expr.ColumnRef> refs) {
        BitSet numbers = new BitSet();
        for (Expr.ColumnRef ref : refs) {
            numbers.set(ref.column());
        }
        int[] ascending = new int[numbers.cardinality()];
        for (int i = 0, number = -1; i < ascending.length; i++) {
            number = numbers.nextSetBit(number + 1);
            ascending[i] = number;
        }
        return ascending;
    }

    /** Returns whether all of these columns are in memory. */
    public static boolean isLoaded(Table table, int[] columns, Context context) {
        for (int column : columns) {
            if (!context.memory().has(new ColumnKey(table.identity(), column))) {
                return false;
            }
        }
        return true;
    }

    /** Returns the rows of {@code source}, which a column in {@code loaded} may already tell. */
    public static int rowCount(Source source, Map<Expr, Column> loaded, Context context) {
        for (Map.Entry<Expr, Column> entry : loaded.entrySet()) {
            if (entry.getKey() instanceof Expr.ColumnRef ref && ref.source() == source.id()) {
                return entry.getValue().size();
            }
        }
        return source instanceof Source.Scan stored
                ? Limits.checkRows(stored.table().rowCount(context.memory()), "Table " + stored.name())
                : context.tableOf(source).rowCount(context);
    }

    private static List<Column> load(Table table, int[] columns, Context context) {
        List<ColumnKey> keys = new ArrayList<>();
        for (int column : columns) {
            keys.add(new ColumnKey(table.identity(), column));
        }
        return context.memory()
                .get(keys, Column.class, Map.of(table.location(), table.version()), (missing, memory) -> {
                    int[] numbers = new int[missing.size()];
                    for (int i = 0; i < numbers.length; i++) {
                        numbers[i] = columns[missing.get(i)];
                    }
                    List<Sized<Column>> sized = new ArrayList<>();
                    for (Column column : table.load(numbers, memory)) {
                        sized.add(new Sized<>(column, column.bytes()));
                    }
                    return sized;
                });
    }
}
