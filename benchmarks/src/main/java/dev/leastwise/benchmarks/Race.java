package dev.leastwise.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;

/** Times two contenders in alternation. A slow one gets few laps, and a quick one many. */
record Race(Laps ours, Laps theirs) {
    private static final int ROUNDS = 7;
    private static final double WARM_UP_SECONDS = 5;
    /** So that the heap has grown to its size, even where a lap is long. */
    private static final int WARM_UP_LAPS = 5;

    private static final double ROUND_SECONDS = 0.2;
    private static final double TOTAL_SECONDS = 12;
    /** A reference with laps this long gains nothing from a warm-up, and so its first one counts. */
    private static final double SLOW_SECONDS = 2.5;

    static Race run(Lab lab, Contender ours, Contender theirs) throws Exception {
        Race race = new Race(new Laps(ours), new Laps(theirs));
        if (!lab.isFullScale()) {
            race.ours.runFor(0);
            race.theirs.runFor(0);
            return race;
        }
        race.ours.warmUp(WARM_UP_LAPS);
        race.theirs.warmUp(1);
        for (int round = 0; round < ROUNDS; round++) {
            race.ours.runFor(ROUND_SECONDS);
            race.theirs.runRound();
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

        private void warmUp(int leastLaps) throws Exception {
            runFor(WARM_UP_SECONDS);
            while (seconds.size() < leastLaps) {
                runFor(0);
            }
            if (leastLaps > 1 || median() < SLOW_SECONDS) {
                seconds.clear();
                spent = 0;
            }
        }

        private void runRound() throws Exception {
            if (spent < TOTAL_SECONDS) {
                runFor(ROUND_SECONDS);
            }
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
