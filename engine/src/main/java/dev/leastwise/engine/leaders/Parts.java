package dev.leastwise.engine.leaders;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a span that fit the ceilings, best first, found as they are asked for. A heap holds the runs of entries
 * that have given none yet, and for each other entry the combinations that follow those it gave.
 */
final class Parts {

    private final Search search;
    private final Ledger ledger;
    private final boolean remembered;
    private final PriorityQueue<Candidate> heap;
    private final List<int[]> found = new ArrayList<>();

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

    private Parts(Search search, Ledger ledger, boolean remembered) {
        this.search = search;
        this.ledger = ledger;
        this.remembered = remembered;
        this.heap = new PriorityQueue<>(4, (one, other) -> Search.compare(one.part(), other.part(), search.depth));
        ledger.charge(ownBytes());
    }

    /** @param remembered whether the list outlives the product that first reads it */
    static Parts ofSpan(Search search, Tournament tournament, int from, int to, Ledger ledger, boolean remembered) {
        Parts parts = new Parts(search, ledger, remembered);
        parts.offerRun(tournament, from, to);
        return parts;
    }

    /** Returns the answers of a cell. */
    static Parts ofProduct(Search search, Parts[] factors) {
        Parts parts = new Parts(search, search.perGroup, false);
        parts.offer(parts.combine(new Product(new int[search.length], factors), new int[factors.length], 0));
        return parts;
    }

    /** Returns the part at a place that is at most one past those asked for before, or null if there are no more. */
    private int @Nullable [] get(int place) {
        if (place == found.size()) {
            int[] part = next();
            if (part == null) {
                return null;
            }
            ledger.charge(partBytes());
            found.add(part);
        }
        return found.get(place);
    }

    /** Returns the next part without keeping it, for the only reader of this list. */
    int @Nullable [] next() {
        search.step();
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
                factor.ledger.charge(factor.remembered ? 0 : -factor.ownBytes() - factor.found.size() * partBytes());
            }
        }
    }

    private void offerRun(Tournament tournament, int from, int to) {
        int best = tournament.best(from, to);
        if (best >= 0) {
            int[] codes = new int[search.depth];
            tournament.joinInto(best, codes, 0);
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
