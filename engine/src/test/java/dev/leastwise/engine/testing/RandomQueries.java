package dev.leastwise.engine.testing;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Operator;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.hypergraph.Hypergraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes small random queries, full of ties, NULLs and duplicates. */
public final class RandomQueries {
    private final SplittableRandom random;
    private final List<String> variables = new ArrayList<>();
    private final List<Atom> atoms = new ArrayList<>();

    /** Makes the atoms of a query, with {@code chords} more that may close cycles. */
    public RandomQueries(long seed, int chords) {
        random = new SplittableRandom(seed);
        List<List<String>> edges = new ArrayList<>(List.of(fresh(1 + random.nextInt(3))));
        boolean chain = random.nextInt(3) == 0;
        for (int more = random.nextInt(5); more > 0; more--) {
            List<String> parent = edges.get(chain ? edges.size() - 1 : random.nextInt(edges.size()));
            List<String> edge = chain
                    ? new ArrayList<>(parent.subList(parent.size() - 1, parent.size()))
                    : sample(parent, new int[] {0, 1, 1, 1, 1, 2}[random.nextInt(6)]);
            edge.addAll(fresh(edge.isEmpty() || chain ? 1 + random.nextInt(2) : random.nextInt(3)));
            edges.add(edge);
        }
        for (int i = 0; i < chords; i++) {
            edges.add(sample(variables, 2));
            edges.get(edges.size() - 1).addAll(fresh(random.nextInt(2)));
        }
        Set<String> joining = new Hypergraph(edges.stream().map(Set::copyOf).toList()).joinVariables();
        boolean nulls = random.nextBoolean();
        boolean keys = random.nextInt(3) == 0;
        edges.forEach(edge -> atoms.add(atom(edge, joining, nulls, keys && random.nextBoolean())));
    }

    private List<String> fresh(int count) {
        List<String> made = new ArrayList<>();
        while (made.size() < count) {
            made.add("v" + variables.size());
            variables.add("v" + variables.size());
        }
        return made;
    }

    private Atom atom(List<String> edge, Set<String> joining, boolean nulls, boolean keyed) {
        int rows = keyed ? 3 : random.nextInt(60) == 0 ? random.nextInt(2) : 3 + random.nextInt(4);
        Map<String, int[]> columns = new LinkedHashMap<>();
        for (String variable : edge) {
            boolean joins = joining.contains(variable);
            int nullPercent = !nulls || random.nextInt(4) == 0 ? 0 : joins ? 8 : 35;
            int domain = joins ? 2 + random.nextInt(2) : 2 + random.nextInt(4);
            boolean key = keyed && columns.isEmpty();
            columns.put(
                    variable,
                    IntStream.range(0, rows)
                            .map(row -> random.nextInt(100) < nullPercent
                                    ? Atom.NULL
                                    : key ? (row + 1) % 3 : random.nextInt(domain))
                            .toArray());
        }
        return new Atom("R" + atoms.size(), rows, columns);
    }

    public List<Atom> atoms() {
        return atoms;
    }

    public List<String> variables() {
        return variables;
    }

    public int nextInt(int bound) {
        return random.nextInt(bound);
    }

    public List<String> sample(Collection<String> from, int count) {
        List<String> left = new ArrayList<>(from);
        List<String> sample = new ArrayList<>();
        while (sample.size() < count && !left.isEmpty()) {
            sample.add(left.remove(random.nextInt(left.size())));
        }
        return sample;
    }

    public Score score(Collection<String> from) {
        return new Score(random.nextBoolean(), sample(from, 1 + random.nextInt(3)));
    }

    public List<SortKey> order(Collection<String> from, int keys) {
        return Stream.generate(() -> new SortKey(score(from), random.nextBoolean(), random.nextBoolean()))
                .limit(from.isEmpty() ? 0 : keys)
                .toList();
    }

    public Ranges ranges() {
        Ranges ranges = random.nextInt(4) == 0 ? Ranges.ONLY_NULL : Ranges.NONE;
        for (int count = 1 + random.nextInt(4) / 3; count > 0; count--) {
            int from = random.nextInt(4);
            ranges = ranges.union(
                    Ranges.of(from, random.nextInt(3) == 0 ? Integer.MAX_VALUE : from + random.nextInt(3)));
        }
        return ranges;
    }

    public Condition.Compare compare(Operator... operators) {
        return new Condition.Compare(
                sample(variables, 1).get(0), operators[random.nextInt(operators.length)], score(variables));
    }

    /** Returns a predicate on the row numbers of all atoms. */
    public Condition opaque() {
        int salt = random.nextInt(3);
        return new Condition.Opaque("opaque", () -> rows -> Math.floorMod(Arrays.hashCode(rows), 3) != salt);
    }

    /** Returns conditions of any kind but opaque. */
    public List<Condition> conditions(int count) {
        return Stream.<Condition>generate(() -> random.nextInt(4) == 0
                        ? new Condition.Within(score(variables), ranges())
                        : compare(Operator.values()))
                .limit(count)
                .toList();
    }
}
