package dev.leastwise.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;

/** Times two contenders in alternation. */
record Race(Laps ours, Laps theirs) {
    /** The laps of {@link #first} that do not count, and those that do. */
    private static final int EARLIER_LAPS = 2;

    private static final int COUNTED_LAPS = 5;

    private static final int ROUNDS = 7;
    private static final double WARM_UP_SECONDS = 5;
    private static final double ROUND_SECONDS = 0.2;

    /** Runs three to seven of each side, in a JVM that has done nothing else. */
    static Race first(Lab lab, Contender ours, Contender theirs) throws Exception {
        Race race = new Race(new Laps(ours), new Laps(theirs));
        for (int lap = 0; lap < (lab.isFullScale() ? EARLIER_LAPS + COUNTED_LAPS : 1); lap++) {
            if (lap == EARLIER_LAPS) {
                race.ours.forget();
                race.theirs.forget();
            }
            race.ours.runFor(0);
            race.theirs.runFor(0);
        }
        return race;
    }

    /** For work that a program does again and again: both sides warm up, and a quick one then gets many laps. */
    static Race repeated(Lab lab, Contender ours, Contender theirs) throws Exception {
        if (!lab.isFullScale()) {
            return first(lab, ours, theirs);
        }
        Race race = new Race(new Laps(ours), new Laps(theirs));
        for (Laps side : List.of(race.ours, race.theirs)) {
            side.runFor(WARM_UP_SECONDS);
            side.forget();
        }
        for (int round = 0; round < ROUNDS; round++) {
            race.ours.runFor(ROUND_SECONDS);
            race.theirs.runFor(ROUND_SECONDS);
        }
        return race;
    }

    Figures figures(Input input, String reference) {
        return Figures.times(input.n(), ours.median(), reference, theirs.median());
    }

    static double median(List<Double> values) {
        List<Double> sorted = values.stream().sorted().toList();
        return (sorted.get(sorted.size() / 2) + sorted.get((sorted.size() - 1) / 2)) / 2;
    }

    /** The times of one contender, and the rows of its latest lap. */
    static final class Laps implements Contender.Stopwatch {
        private final Contender contender;
        private final List<Double> seconds = new ArrayList<>();
        private double spent;
        private List<List<Object>> rows = List.of();

        private Laps(Contender contender) {
            this.contender = contender;
        }

        @Override
        public void time(Callable<List<List<Object>>> work) throws Exception {
            long start = System.nanoTime();
            rows = work.call();
            double lap = (System.nanoTime() - start) / 1e9;
            seconds.add(lap);
            spent += lap;
        }

        double median() {
            return Race.median(seconds);
        }

        List<List<Object>> rows() {
            return rows;
        }

        private void forget() {
            seconds.clear();
            spent = 0;
        }

        /** Runs at least one lap. */
        private void runFor(double duration) throws Exception {
            double end = spent + duration;
            do {
                contender.lap(this);
            } while (spent < end);
        }
    }
}
