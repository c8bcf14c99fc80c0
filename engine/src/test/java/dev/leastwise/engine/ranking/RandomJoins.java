package dev.leastwise.engine.ranking;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.ranking.RankedJoin.Band;
import dev.leastwise.engine.ranking.RankedJoin.Limit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Small acyclic joins of every shape, full of ties, duplicates and dangling rows. */
public final class RandomJoins {
    private final SplittableRandom random;
    private final List<List<String>> edges = new ArrayList<>();
    private final List<String> variables = new ArrayList<>();

    public RandomJoins(long seed) {
        random = new SplittableRandom(seed);
        int atoms = random.nextInt(1, 7);
        while (edges.size() < atoms) {
            List<String> edge = new ArrayList<>();
            if (!edges.isEmpty()) {
                List<String> parent = edges.get(edges.size() - 1 - random.nextInt(random.nextInt(edges.size()) + 1));
                edge.addAll(sample(parent, new int[] {0, 1, 1, 1, 1, 2}[random.nextInt(6)]));
            }
            for (int fresh = random.nextInt(12) == 0 ? 0 : random.nextInt(1, 4); fresh > 0; fresh--) {
                variables.add("v" + variables.size());
                edge.add(variables.get(variables.size() - 1));
            }
            edges.add(edge);
        }
        if (variables.isEmpty()) {
            variables.add("v0");
            edges.get(0).add("v0");
        }
        Collections.shuffle(edges, new java.util.Random(seed));
    }

    public List<String> someVariables(int least, int most) {
        return sample(variables, random.nextInt(least, most + 1));
    }

    public List<String> variablesOfOneAtom() {
        return sample(edges.get(random.nextInt(edges.size())), random.nextInt(1, 3));
    }

    public Limit limit() {
        return new Limit(someVariables(1, 1).get(0), random.nextInt(3) == 0, someVariables(1, 3));
    }

    public RankedJoin ranked() {
        return join(someVariables(1, 4), List.of(), List.of());
    }

    public RankedJoin limited(boolean rankedByBound) {
        Limit limit = limit();
        return join(rankedByBound ? List.of(limit.bound()) : List.of(), List.of(limit), List.of());
    }

    /** Up to two limits, perhaps a band, and perhaps a ranking. */
    public RankedJoin mixed() {
        List<Limit> limits =
                Stream.generate(this::limit).limit(random.nextInt(3)).toList();
        List<String> bounds = variablesOfOneAtom();
        List<Band> bands = bounds.isEmpty() || random.nextBoolean()
                ? List.of()
                : List.of(new Band(
                        bounds.get(0),
                        random.nextInt(4) == 0,
                        someVariables(1, 1).get(0),
                        random.nextInt(4) == 0,
                        bounds.get(bounds.size() - 1)));
        return join(someVariables(0, 2), limits, bands);
    }

    public RankedJoin join(List<String> ranking, List<Limit> limits, List<Band> bands) {
        Set<String> neverTop = new HashSet<>();
        limits.forEach(limit -> neverTop.add(limit.bound()));
        bands.forEach(band -> neverTop.addAll(List.of(band.low(), band.variable(), band.high())));
        int scale = random.nextInt(3) == 0 ? Atom.MAX_VALUE / 40 : 1;
        int privateValues = random.nextBoolean() ? 3 : 40;
        int sharedValues = random.nextInt(2, 4);
        boolean tops = random.nextInt(3) == 0;
        int mostRows = new int[] {0, 80, 40, 14, 8, 6, 5}[edges.size()];
        List<Atom> atoms = new ArrayList<>();
        for (List<String> edge : edges) {
            int rows = random.nextInt(60) == 0 ? 0 : random.nextInt(2, mostRows + 1);
            Map<String, int[]> columns = new LinkedHashMap<>();
            for (String variable : edge) {
                boolean shared =
                        edges.stream().filter(other -> other.contains(variable)).count() > 1;
                int[] column = new int[rows];
                for (int row = 0; row < rows; row++) {
                    boolean top = tops && !neverTop.contains(variable) && random.nextInt(4) == 0;
                    column[row] = top ? RankedJoin.TOP : scale * random.nextInt(shared ? sharedValues : privateValues);
                }
                columns.put(variable, column);
            }
            atoms.add(new Atom("r" + atoms.size(), rows, columns));
        }
        return new RankedJoin(atoms, ranking, limits, bands);
    }

    private List<String> sample(List<String> from, int count) {
        List<String> pool = new ArrayList<>(from);
        List<String> sample = new ArrayList<>();
        while (sample.size() < count && !pool.isEmpty()) {
            sample.add(pool.remove(random.nextInt(pool.size())));
        }
        return sample;
    }
}
