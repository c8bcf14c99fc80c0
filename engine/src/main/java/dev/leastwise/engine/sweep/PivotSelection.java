package dev.leastwise.engine.sweep;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.ranking.Counts;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;

/**
 * Positions in a ranking. No two rows have the same level, so the answers before a pivot are exactly those above its
 * floor, which one pass counts. A position is found by a search over such passes, which remembers them all.
 */
final class PivotSelection implements PivotPositions {
    /** After this many guesses, every other probe halves the range, which bounds a search whatever the data. */
    private static final int TRUSTED_GUESSES = 8;

    private final Pivots pivots;
    private final List<Branch> halves;
    private final Probes probes;

    /** Takes the two directions of one edge, or none if the join has one atom. */
    PivotSelection(Pivots pivots, List<Branch> halves, Probes probes) {
        this.pivots = pivots;
        this.halves = halves;
        this.probes = probes;
    }

    /** Returns the number of counting passes made so far. */
    long passes() {
        return probes.added();
    }

    @Override
    public BigInteger before(int pivot, Budget budget) {
        Landmark known = probes.at(pivot);
        if (known != null) {
            return known.before();
        }
        try (CompletionCounter counter = new CompletionCounter(pivots.branches(), budget)) {
            return probe(pivot, counter).before();
        }
    }

    private Landmark probe(int pivot, CompletionCounter counter) {
        counter.setFloor(pivots.floors()[pivot - 1]);
        BigInteger before = halves.isEmpty() ? BigInteger.valueOf(pivot) : counter.total(halves.get(0), halves.get(1));
        Landmark landmark = new Landmark(pivot, before);
        probes.add(landmark);
        return landmark;
    }

    @Override
    public Optional<Landmark> near(BigInteger position, long slack, Budget budget) {
        Landmark known = probes.around(position).get(0);
        if (known.within(slack, position)) {
            return Optional.of(known);
        }
        if (position.compareTo(before(pivots.size(), budget)) >= 0) {
            return Optional.empty();
        }
        List<Landmark> found =
                search(position, (low, high) -> low.within(slack, position) || high.within(slack, position), budget);
        return Optional.of(found.get(found.get(1).within(slack, position) ? 1 : 0));
    }

    @Override
    public int tiedWith(BigInteger position, Budget budget) {
        if (position.signum() == 0) {
            return 0;
        }
        if (position.add(BigInteger.ONE).compareTo(before(pivots.size(), budget)) >= 0) {
            return pivots.size() - 1;
        }
        int[] values = pivots.values();
        BiPredicate<Landmark, Landmark> tied = (low, high) -> values[low.pivot()] == values[high.pivot() - 1];
        return search(position, tied, budget).get(0).pivot();
    }

    /** Narrows the landmarks around an existing answer until they enclose one pivot, or are close enough. */
    private List<Landmark> search(BigInteger position, BiPredicate<Landmark, Landmark> closeEnough, Budget budget) {
        List<Landmark> known = probes.around(position);
        Landmark low = known.get(0);
        Landmark high = known.get(1);
        if (high.pivot() - low.pivot() == 1 || closeEnough.test(low, high)) {
            return known;
        }
        boolean lowIsNearer =
                position.subtract(low.before()).compareTo(high.before().subtract(position)) < 0;
        Landmark latest = lowIsNearer ? low : high;
        Landmark previous = lowIsNearer ? high : low;
        try (CompletionCounter counter = new CompletionCounter(pivots.branches(), budget)) {
            for (int guesses = 0; high.pivot() - low.pivot() > 1 && !closeEnough.test(low, high); guesses++) {
                double guess = extend(previous, latest, position);
                if (guesses >= TRUSTED_GUESSES && guesses % 2 == 0) {
                    guess = (low.pivot() + high.pivot()) >>> 1;
                } else if (!(guess >= low.pivot() && guess <= high.pivot())) {
                    guess = extend(low, high, position);
                }
                previous = latest;
                latest = probe(Math.max(low.pivot() + 1, Math.min(high.pivot() - 1, (int) guess)), counter);
                if (latest.before().compareTo(position) <= 0) {
                    low = latest;
                } else {
                    high = latest;
                }
            }
        }
        return List.of(low, high);
    }

    /** Returns the pivot at which the straight line through two landmarks reaches a position. */
    private static double extend(Landmark from, Landmark to, BigInteger position) {
        BigInteger rise = to.before().subtract(from.before());
        BigInteger run = BigInteger.valueOf(to.pivot() - (long) from.pivot());
        return from.pivot()
                + position.subtract(from.before()).multiply(run).divide(rise).doubleValue();
    }

    @Override
    public Counts counts(Reservation scratch) {
        return PivotWeights.count(pivots, scratch);
    }
}
