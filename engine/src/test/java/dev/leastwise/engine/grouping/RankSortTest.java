package dev.leastwise.engine.grouping;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Reservation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RankSortTest {
    private record Item(int rank, int group, int index) {}

    @Test
    void agreesWithAStableSortForEveryShapeOfRanks() {
        SplittableRandom random = new SplittableRandom(1);
        List<IntUnaryOperator> shapes = List.of(
                i -> 7,
                i -> i,
                i -> Integer.MAX_VALUE - i,
                i -> random.nextInt(3),
                i -> random.nextInt(Integer.MAX_VALUE),
                i -> random.nextInt(5) == 0 ? Integer.MAX_VALUE : 1_000 + random.nextInt(1 << 14),
                i -> i == 1 ? Atom.MAX_VALUE : random.nextInt(1 << 10) << 4);
        for (IntUnaryOperator shape : shapes) {
            for (int size : new int[] {0, 1, 20, 700, 20_000}) {
                int[] ranks = IntStream.range(0, size).map(shape).toArray();
                GroupedItems one =
                        new GroupedItems(size, 4, random.ints(size, -1, 5).toArray(), ranks, null);
                GroupedItems other = new GroupedItems(size / 2, 4, one.groups(), ranks, null);
                check(List.of(one, other, one));
                check(List.of(one, one));
            }
        }
    }

    private static void check(List<GroupedItems> inputs) {
        List<Item> expected = new ArrayList<>();
        for (int input = 0; input < inputs.size(); input++) {
            for (int i = 0; i < inputs.get(input).size(); i++) {
                int group = inputs.get(input).groups()[i];
                if (group >= 0 && group < 4) {
                    expected.add(new Item(
                            inputs.get(input).ranks()[i], (group << RankSort.inputBits(inputs.size())) + input, i));
                }
            }
        }
        expected.sort(Comparator.comparingInt(Item::rank).reversed());
        GroupedItems sorted = RankSort.sort(inputs, new Reservation(Budget.UNLIMITED));
        assertEquals(
                expected,
                IntStream.range(0, sorted.size())
                        .mapToObj(i -> new Item(sorted.ranks()[i], sorted.groups()[i], sorted.items()[i]))
                        .toList());
    }
}
