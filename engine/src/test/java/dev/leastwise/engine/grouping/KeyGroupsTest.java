package dev.leastwise.engine.grouping;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Reservation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

class KeyGroupsTest {
    @Test
    void rowsShareAGroupExactlyWhenTheirKeysAreEqual() {
        SplittableRandom random = new SplittableRandom(1);
        for (List<String> variables : List.of(List.<String>of(), List.of("a"), List.of("a", "b"))) {
            for (int scale : new int[] {1, 1 << 20}) {
                Atom own = atom(random, 60, scale);
                Atom other = atom(random, 70, scale);
                Reservation memory = new Reservation(Budget.UNLIMITED);
                KeyGroups groups = KeyGroups.of(own, variables, KeyGroups.denseLimit(List.of(own)), memory);
                Atom keys = groups.keys(memory);
                Map<List<Integer>, Integer> numbers = new HashMap<>();
                for (int group = 0; group < groups.size(); group++) {
                    assertNull(numbers.put(key(keys, variables, group), group));
                }
                int[] ownGroups = groups.ownGroups(memory);
                int[] otherGroups = groups.groupsOf(other, memory);
                for (int row = 0; row < own.rowCount(); row++) {
                    assertEquals(numbers.get(key(own, variables, row)), ownGroups[row]);
                    int found = otherGroups[row] < groups.size() ? otherGroups[row] : KeyGroups.NONE;
                    assertEquals(numbers.getOrDefault(key(other, variables, row), KeyGroups.NONE), found);
                }
            }
        }
    }

    private static Atom atom(SplittableRandom random, int values, int scale) {
        IntFunction<int[]> column =
                rows -> random.ints(rows, 0, values).map(value -> value * scale).toArray();
        return new Atom("r", 3_000, Map.of("a", column.apply(3_000), "b", column.apply(3_000)));
    }

    private static List<Integer> key(Atom atom, List<String> variables, int row) {
        return variables.stream().map(variable -> atom.column(variable)[row]).toList();
    }
}
