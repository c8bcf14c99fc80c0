package dev.leastwise.engine.index;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.grouping.Buckets;
import dev.leastwise.engine.grouping.GroupedItems;
import dev.leastwise.engine.grouping.KeyGroups;
import dev.leastwise.engine.memory.Reservation;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Where each id stands among some entries. */
final class RepeatedIds {
    /** So many entries are tried one by one before a search. */
    private static final int PROBES = 4;

    /** A small number for the id of each entry. */
    private final int[] numbers;
    /** The entries of each number, ascending. */
    private final Buckets entries;

    /** Takes over the id of each entry. */
    RepeatedIds(int[] ids, Reservation memory) {
        Atom atom = new Atom("ids", ids.length, Map.of("id", ids));
        KeyGroups numbering = KeyGroups.of(atom, atom.variables(), KeyGroups.denseLimit(List.of(atom)), memory);
        numbers = numbering.ownGroups(memory);
        entries = Buckets.of(new GroupedItems(ids.length, numbering.size(), numbers, null, null), memory);
        numbering.free(memory);
    }

    /** Returns how many entries of a range have the id of {@code entry}. */
    int alike(int entry, int from, int to) {
        return placeOf(to, numbers[entry]) - placeOf(from, numbers[entry]);
    }

    private int placeOf(int entry, int number) {
        int found = Arrays.binarySearch(entries.items(), entries.starts()[number], entries.starts()[number + 1], entry);
        return found < 0 ? ~found : found;
    }

    /**
     * Returns the first entry from {@code from} towards {@code limit} that has no id of the {@code taken} entries, or else
     * the limit. However long the run to skip, that takes one search.
     *
     * @param taken entries with different ids, among others that are negative
     */
    int free(int from, int limit, int[] taken) {
        int direction = Integer.signum(limit - from);
        int most = Math.abs(limit - from);
        int run = 0;
        for (; run < Math.min(most, PROBES); run++) {
            if (!isTaken(from + direction * run, taken)) {
                return from + direction * run;
            }
        }
        while (run < most) {
            int longer = (run + most + 1) >>> 1;
            int first = direction > 0 ? from : from - longer + 1;
            int covered = 0;
            for (int entry : taken) {
                covered += entry < 0 ? 0 : alike(entry, first, first + longer);
            }
            if (covered == longer) {
                run = longer;
            } else {
                most = longer - 1;
            }
        }
        return from + direction * run;
    }

    private boolean isTaken(int entry, int[] taken) {
        for (int other : taken) {
            if (other >= 0 && numbers[other] == numbers[entry]) {
                return true;
            }
        }
        return false;
    }
}
