package dev.leastwise.engine.testing;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Operator;
import dev.leastwise.engine.Query;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.SortKey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;

/** Short ways to write atoms and queries. */
public final class Queries {
    public static final int NULL = Atom.NULL;

    private Queries() {}

    /** Makes an atom from a head such as {@code "R x y"} and its values, row after row. */
    public static Atom atom(String head, int... values) {
        int width = head.split(" ", -1).length - 1;
        return atom(head, values.length / width, (row, column) -> values[row * width + column]);
    }

    public static Atom atom(String head, int rows, IntBinaryOperator value) {
        String[] words = head.split(" ", -1);
        Map<String, int[]> columns = new LinkedHashMap<>();
        for (int i = 1; i < words.length; i++) {
            int column = i - 1;
            columns.put(
                    words[i],
                    IntStream.range(0, rows)
                            .map(row -> value.applyAsInt(row, column))
                            .toArray());
        }
        return new Atom(words[0], rows, columns);
    }

    /** Makes atoms of twelve rows over three values, in which no key is unique. */
    public static List<Atom> atoms(String... heads) {
        Random random = new Random(Arrays.hashCode(heads));
        List<Atom> atoms = new ArrayList<>();
        for (String head : heads) {
            atoms.add(atom(head, 12, (row, column) -> row < 2 ? 0 : random.nextInt(3)));
        }
        return atoms;
    }

    public static SortKey descending(Score score) {
        return new SortKey(score, true, false);
    }

    public static SortKey ascending(String variable) {
        return new SortKey(Score.least(variable), false, false);
    }

    public static Condition compare(String variable, Operator operator, String... least) {
        return new Condition.Compare(variable, operator, Score.least(least));
    }

    public static Query full(List<Atom> atoms, List<Condition> conditions, SortKey... order) {
        return new Query(atoms, conditions, null, List.of(order));
    }

    public static Query distinct(List<Atom> atoms, List<Condition> conditions, String... free) {
        return new Query(atoms, conditions, new LinkedHashSet<>(List.of(free)), List.of());
    }

    /** Prints a query with its data, for the message of a failure. */
    public static String describe(Query query) {
        StringBuilder text = new StringBuilder();
        for (Atom atom : query.atoms()) {
            text.append('\n').append(atom.name());
            atom.columns()
                    .forEach((variable, values) ->
                            text.append(' ').append(variable).append(Arrays.toString(values)));
        }
        return text + "\nwhere " + query.conditions() + "\nfree " + query.free() + "\norder " + query.order();
    }
}
