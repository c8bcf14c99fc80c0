package dev.leastwise.driver.execution.encode;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.parallel.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** Picks the method for a type, and sees that no row is encoded twice. */
final class Encoder {
    private final boolean ordered;
    private final Work work;

    Encoder(boolean ordered, Work work) {
        this.ordered = ordered;
        this.work = work;
    }

    Encoding encode(List<SelectedRows> selections) {
        List<SelectedRows> distinct = new ArrayList<>();
        int[] indexes =
                selections.stream().mapToInt(each -> intern(each, distinct)).toArray();
        Encoding encoding = encodeDistinct(distinct);
        return new Encoding(
                Arrays.stream(indexes).mapToObj(encoding.codes()::get).toList(), encoding.values());
    }

    /** Encodes a whole column once, in place of selections that together pick more rows than it has. */
    private Encoding encodeDistinct(List<SelectedRows> selections) {
        List<SelectedRows> covers = new ArrayList<>();
        int[] indexes = selections.stream()
                .mapToInt(each -> intern(cover(each, selections), covers))
                .toArray();
        Encoding covered = encodeByType(covers);
        boolean[] returned = new boolean[covers.size()];
        List<int[]> codes = new ArrayList<>();
        for (int i = 0; i < indexes.length; i++) {
            int[] coverCodes = covered.codes().get(indexes[i]);
            SelectedRows selection = selections.get(i);
            boolean same = isSame(selection, covers.get(indexes[i]));
            returned[indexes[i]] |= same;
            codes.add(same ? coverCodes : pick(coverCodes, selection));
        }
        for (int i = 0; i < returned.length; i++) {
            if (!returned[i]) {
                Allocate.free(work, covered.codes().get(i));
            }
        }
        return new Encoding(codes, covered.values());
    }

    /** Returns what to encode for a selection: itself, its whole column, or the entries of its dictionary. */
    private static SelectedRows cover(SelectedRows selection, List<SelectedRows> all) {
        Column column = selection.column();
        long picked = 0;
        for (SelectedRows other : all) {
            picked += isSame(other.column(), column) ? other.size() : 0;
        }
        if (column instanceof Column.Dictionary dictionary) {
            return dictionary.entries().size() <= picked ? new SelectedRows(dictionary.entries(), null) : selection;
        }
        return picked > column.size() ? new SelectedRows(column, null) : selection;
    }

    private int[] pick(int[] coverCodes, SelectedRows selection) {
        if (!(selection.column() instanceof Column.Dictionary dictionary)) {
            return Allocate.gather(work, coverCodes, Objects.requireNonNull(selection.rows()));
        }
        int[] entries = dictionary.codes();
        int[] codes = Allocate.ints(work, selection.size());
        Parallel.forRanges(work, codes.length, (from, to) -> {
            for (int i = from; i < to; i++) {
                int entry = entries[selection.row(i)];
                codes[i] = entry < 0 ? -1 : coverCodes[entry];
            }
        });
        return codes;
    }

    private Encoding encodeByType(List<SelectedRows> selections) {
        SqlType type = selections.get(0).column().type();
        if (type.storage() != SqlType.Storage.OBJECT) {
            return NumberEncoder.encode(type, selections, work);
        }
        return type.kind() == SqlType.Kind.DECIMAL
                ? DecimalEncoder.encode(type, selections, work)
                : new TextEncoder(type, selections, work).encode(ordered);
    }

    /** Returns the index of {@code selection} in {@code known}, adding it if it is new. */
    private static int intern(SelectedRows selection, List<SelectedRows> known) {
        for (int i = 0; i < known.size(); i++) {
            if (isSame(known.get(i), selection)) {
                return i;
            }
        }
        known.add(selection);
        return known.size() - 1;
    }

    /** Columns are equal if they wrap the very same arrays, as those of a self-join do once their integers are widened. */
    private static boolean isSame(SelectedRows left, SelectedRows right) {
        return left.column().equals(right.column()) && Arrays.equals(left.rows(), right.rows());
    }

    @SuppressWarnings("ReferenceEquality") // The sides of a self-join hold the very same column.
    private static boolean isSame(Column left, Column right) {
        return left == right;
    }
}
