package dev.leastwise.engine.leaders;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a span that fit the ceilings, best first, found as they are asked for. A heap holds the runs of entries
 * that have given none yet, and for each other entry the combinations that follow those it gave.
 */
final class Parts {
    /** The most parts that outlast a change of the ceilings. Each new part is compared with them all. */
    private static final int MOST_CARRIED = 16;

    private final Search search;
    private final Ledger ledger;

    /** The entries, if the list is that of a large bucket and so has many readers. */
    private final @Nullable Run bucket;

    private PriorityQueue<Candidate> heap;
    private List<int[]> found = new ArrayList<>();
    private long epoch;
    private boolean started;

    /** How many of the first parts were found under earlier ceilings. */
    private int carried;

    /** What gave the last part. Its successors are found only if another is asked for. */
    private @Nullable Run lastRun;

    private @Nullable Combination last;

    /** All ways to join a part with one of each of some lists. */
    static final class Product {
        final int[] own;
        final Parts[] factors;

        /** The number of its combinations in the heap. */
        int waiting;

        Product(int[] own, Parts[] factors) {
            this.own = own;
            this.factors = factors;
        }
    }

    private sealed interface Candidate {
        int[] part();
    }

    /** Entries of which {@code best} has the best part. Only the codes of that part are known. */
    private record Run(int[] part, Tournament tournament, int from, int best, int to) implements Candidate {}

    /** The parts at some places of a product's factors. Only places from {@code turning} on may advance. */
    private record Combination(int[] part, Product product, int[] places, int turning) implements Candidate {}

    private Parts(Search search, Ledger ledger, @Nullable Run bucket) {
        this.search = search;
        this.ledger = ledger;
        this.bucket = bucket;
        this.epoch = search.epoch;
        this.heap = newHeap();
    }

    private PriorityQueue<Candidate> newHeap() {
        return new PriorityQueue<>(4, (one, other) -> Search.compare(one.part(), other.part(), search.depth));
    }

    /** Returns a list for one reader. */
    static Parts ofSpan(Search search, Tournament tournament, int from, int to, Ledger ledger) {
        Parts parts = new Parts(search, ledger, null);
        ledger.charge(parts.ownBytes());
        parts.offerRun(tournament, from, to);
        return parts;
    }

    /** Returns a list that lasts as long as the bucket's tournament. */
    static Parts ofBucket(Search search, Tournament tournament, int from, int to, boolean shared) {
        Parts parts = new Parts(
                search, shared ? search.perCeiling : search.perGroup, new Run(new int[0], tournament, from, from, to));
        (shared ? search.perRound : search.perGroup).charge(parts.ownBytes());
        return parts;
    }

    /** Under lower ceilings, the parts that still fit are still the best. That often spares a group all search. */
    void followCeilings() {
        if (epoch != search.epoch) {
            boolean fell = search.fellSince(epoch);
            epoch = search.epoch;
            found.removeIf(part -> !fell || !search.fits(part, 0));
            carry();
        }
    }

    private void start(Run whole) {
        started = true;
        if (ledger == search.perCeiling) {
            search.whenCleared(ledger, this::stop);
        }
        offerRun(whole.tournament, whole.from, whole.to);
    }

    /** Drops all but the first parts, when the ceilings change. */
    private void stop() {
        started = false;
        heap = newHeap();
        lastRun = null;
        last = null;
        found = new ArrayList<>(found.subList(0, Math.min(found.size(), MOST_CARRIED)));
        carry();
    }

    private void carry() {
        search.perRound.charge((found.size() - carried) * partBytes());
        carried = found.size();
    }

    /** Returns the answers of a cell. */
    static Parts ofProduct(Search search, Parts[] factors) {
        Parts parts = new Parts(search, search.perGroup, null);
        search.perGroup.charge(parts.ownBytes());
        parts.offer(parts.combine(new Product(new int[search.length], factors), new int[factors.length], 0));
        return parts;
    }

    /** Returns the part at a place that is at most one past those asked for before, or null if there are no more. */
    private int @Nullable [] get(int place) {
        if (place == found.size()) {
            int[] part = next();
            while (part != null && isCarried(part)) {
                part = next();
            }
            if (part == null) {
                return null;
            }
            ledger.charge(partBytes());
            found.add(part);
        }
        return found.get(place);
    }

    private boolean isCarried(int[] part) {
        for (int i = 0; i < carried; i++) {
            if (Arrays.equals(found.get(i), part)) {
                return true;
            }
        }
        return false;
    }

    /** Returns the next part without keeping it, for the only reader of this list. */
    int @Nullable [] next() {
        search.step(1);
        if (bucket != null && !started) {
            start(bucket);
        }
        offerSuccessors();
        Candidate best = heap.poll();
        if (best == null) {
            return null;
        }
        ledger.charge(-candidateBytes());
        if (best instanceof Run run) {
            Product product = run.tournament.node.product(run.best, ledger);
            lastRun = run;
            last = Objects.requireNonNull(combine(product, new int[product.factors.length], 0));
        } else {
            last = (Combination) best;
        }
        return last.part;
    }

    private void offerSuccessors() {
        Run run = lastRun;
        Combination given = last;
        lastRun = null;
        last = null;
        if (run != null) {
            offerRun(run.tournament, run.from, run.best);
            offerRun(run.tournament, run.best + 1, run.to);
        }
        if (given == null) {
            return;
        }
        for (int factor = given.turning; factor < given.places.length; factor++) {
            int[] places = given.places.clone();
            places[factor]++;
            offer(combine(given.product, places, factor));
        }
        if (--given.product.waiting == 0) {
            for (Parts factor : given.product.factors) {
                factor.ledger.charge(
                        factor.bucket != null ? 0 : -factor.ownBytes() - factor.found.size() * partBytes());
            }
        }
    }

    private void offerRun(Tournament tournament, int from, int to) {
        int[] codes = new int[search.depth];
        int best = from < to ? tournament.weigh(from, to, codes) : -1;
        if (best >= 0) {
            offer(new Run(codes, tournament, from, best, to));
        }
    }

    private @Nullable Combination combine(Product product, int[] places, int turning) {
        int[] whole = product.own.clone();
        for (int factor = 0; factor < places.length; factor++) {
            int[] part = product.factors[factor].get(places[factor]);
            if (part == null) {
                return null;
            }
            for (int i = 0; i < whole.length; i++) {
                whole[i] = Math.max(whole[i], part[i]);
            }
        }
        product.waiting++;
        return new Combination(whole, product, places, turning);
    }

    private void offer(@Nullable Candidate candidate) {
        if (candidate != null) {
            ledger.charge(candidateBytes());
            heap.add(candidate);
        }
    }

    private long partBytes() {
        return Ledger.OBJECT_BYTES / 2 + (long) Integer.BYTES * search.length;
    }

    private long candidateBytes() {
        return Ledger.OBJECT_BYTES + partBytes();
    }

    private long ownBytes() {
        return 4 * Ledger.OBJECT_BYTES + partBytes();
    }
}
