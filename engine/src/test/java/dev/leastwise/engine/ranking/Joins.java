package dev.leastwise.engine.ranking;

import dev.leastwise.engine.Atom;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Shorthand for writing joins in tests. */
public final class Joins {
    /** How many seeds a random test tries. Set the property for a longer soak. */
    public static final int SEEDS = Integer.getInteger("seeds", 600);

    private Joins() {}

    /** Takes the variables separated by spaces, and one column for each. */
    public static Atom atom(String variables, int[]... columns) {
        Map<String, int[]> named = new LinkedHashMap<>();
        String[] names = variables.split(" ", -1);
        for (int i = 0; i < names.length; i++) {
            named.put(names[i], columns[i]);
        }
        return new Atom(variables, columns[0].length, named);
    }

    public static int[] ints(int... values) {
        return values;
    }

    public static int[] column(SplittableRandom random, int rows, int values) {
        return random.ints(rows, 0, values).toArray();
    }

    public static RankedJoin ranked(List<Atom> atoms, String... ranking) {
        return new RankedJoin(atoms, List.of(ranking), List.of(), List.of());
    }

    public static RankedJoin limited(List<Atom> atoms, List<String> ranking, String bound, String... variables) {
        return new RankedJoin(
                atoms, ranking, List.of(new RankedJoin.Limit(bound, false, List.of(variables))), List.of());
    }

    /** Atoms (k, x0), (k, x1) and so on, ranked by every x. */
    public static RankedJoin star(int arms, int rows, int keys, int ranks) {
        SplittableRandom random = new SplittableRandom(rows);
        return rankedByEveryX(arms, i -> atom("k x" + i, column(random, rows, keys), column(random, rows, ranks)));
    }

    /** Atoms (k0, k1, x0), (k1, k2, x1) and so on, ranked by every x. */
    public static RankedJoin path(int legs, int rows, int keys, int ranks) {
        SplittableRandom random = new SplittableRandom(rows);
        return rankedByEveryX(
                legs,
                i -> atom(
                        "k" + i + " k" + (i + 1) + " x" + i,
                        column(random, rows, keys),
                        column(random, rows, keys),
                        column(random, rows, ranks)));
    }

    private static RankedJoin rankedByEveryX(int count, IntFunction<Atom> atom) {
        return ranked(
                IntStream.range(0, count).mapToObj(atom).toList(),
                IntStream.range(0, count).mapToObj(i -> "x" + i).toArray(String[]::new));
    }
}
