package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Source;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A table as the names of a query see it: a source, or the outputs of a subquery that has no columns of its own. */
final class VisibleTable {
    /** A few names are found by a scan, so that a wide table costs nothing for each of its columns. */
    private static final int SCANS_BEFORE_INDEX = 32;

    private final String alias;
    private final @Nullable Source source;
    private final List<Output> merged;
    private final BitSet hidden = new BitSet(0);
    private final Map<String, Integer> index = new HashMap<>();
    private final Map<Integer, Output> usingColumns = new HashMap<>();
    private int scans;

    VisibleTable(Source source) {
        this.alias = source.alias();
        this.source = source;
        this.merged = List.of();
    }

    /** The labels differ. The alias is empty if there is none. */
    VisibleTable(String alias, List<Output> columns) {
        this.alias = alias;
        this.source = null;
        this.merged = columns;
    }

    String alias() {
        return alias;
    }

    /** A table that is written {@code 'x.csv'} also answers to {@code x}. */
    boolean isCalled(String qualifier, boolean byStem) {
        int dot = alias.indexOf('.');
        return byStem ? dot > 0 && sameName(alias.substring(0, dot), qualifier) : sameName(alias, qualifier);
    }

    int size() {
        return source == null ? merged.size() : source.fields().size() - (hasFileName() ? 1 : 0);
    }

    boolean hasFileName() {
        return source != null && HiddenFileName.isLastOf(source.fields());
    }

    String name(int column) {
        return source == null
                ? merged.get(column).label()
                : source.fields().get(column).name();
    }

    Output column(int column) {
        if (source == null) {
            return merged.get(column);
        }
        Field field = source.fields().get(column);
        return new Output(field.name(), new Expr.ColumnRef(source.id(), column, field.type()));
    }

    /** Returns the column of that name, or -1. */
    int find(String name) {
        if (++scans <= SCANS_BEFORE_INDEX) {
            for (int column = 0; column < size(); column++) {
                if (sameName(name(column), name)) {
                    return column;
                }
            }
            return -1;
        }
        for (int column = index.isEmpty() ? 0 : size(); column < size(); column++) {
            index.putIfAbsent(Names.fold(name(column)), column);
        }
        return index.getOrDefault(Names.fold(name), -1);
    }

    /** Hides the right-hand copy of a USING column from {@code *} and from names without a qualifier. */
    void hide(int column) {
        hidden.set(column);
    }

    /** Gives the left-hand copy of a USING column another value, for {@code *} and for names without a qualifier. */
    void standFor(int column, Expr value) {
        usingColumns.put(column, new Output(name(column), value));
    }

    Output unqualified(int column) {
        Output using = usingColumns.isEmpty() ? null : usingColumns.get(column);
        return using != null ? using : column(column);
    }

    boolean isHidden(int column) {
        return hidden.get(column);
    }

    static boolean sameName(String left, String right) {
        return left.equalsIgnoreCase(right)
                && (left.equals(right) || Names.fold(left).equals(Names.fold(right)));
    }
}
