package dev.leastwise.engine.leaders;

import dev.leastwise.engine.index.Subtree;
import dev.leastwise.engine.rows.IntTable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A node of a tree under one {@link Reading}: it weighs entries by their best parts, and lists the parts of a span. */
final class SearchNode {
    private final Search search;
    private final Subtree tree;
    private final IntTable.Origin[] origins;
    private final Source[] sources;
    private final SearchNode[] children;

    /** The children that have terms in or below them. The others add nothing to any code. */
    private final int[] weighing;

    private final int[] ofChild;

    /** Whether one bucket may serve several groups. If not, it is forgotten with its group. */
    private final boolean shared;

    /** Those of the large buckets that are in use. */
    private @Nullable Tournament[] tournaments = new Tournament[0];

    /** A term, with the way from this node's rows to its atom's, and its place in a part. */
    private record Source(Reading.Term term, IntTable.Origin origin, int place) {}

    /** @param tables the atoms of the tree's join */
    SearchNode(Search search, Subtree tree, List<IntTable> tables, Reading reading, Set<Set<String>> sharedKeys) {
        this.search = search;
        this.tree = tree;
        int atom = tree.shape().atom();
        this.origins =
                (atom < 0 ? List.<IntTable.Origin>of() : tables.get(atom).origins()).toArray(IntTable.Origin[]::new);
        this.sources = Stream.of(origins)
                .flatMap(origin -> reading.terms().stream()
                        .filter(term -> term.atom() == origin.slot())
                        .map(term -> new Source(term, origin, search.places[term.index()])))
                // Ceilings come first, since the rows that fail one need no other code.
                .sorted(Comparator.comparingInt(source -> -source.place))
                .toArray(Source[]::new);
        this.ofChild = new int[search.depth];
        this.children = tree.children().stream()
                .map(child -> new SearchNode(search, child, tables, reading, sharedKeys))
                .toArray(SearchNode[]::new);
        this.weighing = IntStream.range(0, children.length)
                .filter(i -> children[i].sources.length + children[i].weighing.length > 0)
                .toArray();
        this.shared = sharedKeys.contains(tree.shape().key());
    }

    /**
     * Sets the codes of the best parts of at most {@link Search#BATCH} entries of one bucket, which are 0 until then. An
     * entry of which no part fits gets {@link Reading#UNFIT} first.
     */
    void weighAll(int from, int to, int[] codes, int start) {
        int[] rows = search.rows;
        int[] starts = search.starts;
        int size = to - from;
        for (int i = 0; i < size; i++) {
            rows[i] = tree.row(from + i);
            starts[i] = start + i * search.depth;
        }
        for (Source source : sources) {
            source.term.read(source.origin, rows, size, search.values);
            size = weighValues(source, size, codes);
        }
        for (int child : weighing) {
            weighChild(child, from, to, codes, start);
        }
    }

    /** Drops from the batch the rows whose values do not fit, and returns how many are left. */
    private int weighValues(Source source, int size, int[] codes) {
        int[] rows = search.rows;
        int[] starts = search.starts;
        int ceiling = search.ceilings[source.place];
        int left = 0;
        for (int i = 0; i < size; i++) {
            int code = source.term.codeOf(search.values[i]);
            int at = starts[i];
            int fails = (ceiling - code) >> 31;
            codes[at + source.place] = Math.max(codes[at + source.place], code);
            codes[at] = (codes[at] & ~fails) | (Reading.UNFIT & fails);
            rows[left] = rows[i];
            starts[left] = at;
            left += 1 + fails;
        }
        return left;
    }

    private void weighChild(int child, int from, int to, int[] codes, int start) {
        int depth = search.depth;
        boolean varies = tree.spanVaries(child);
        boolean weighed = false;
        if (varies) {
            tree.fetch(child, from, to, search.values);
        }
        for (int entry = from, at = start; entry < to; entry++, at += depth) {
            if (codes[at] == Reading.UNFIT) {
                continue;
            }
            if (varies || !weighed) {
                tree.open(entry, child);
                children[child].weighSpan(tree.bucket(), tree.from(), tree.to(), ofChild);
                weighed = true;
            }
            for (int i = 0; i < depth; i++) {
                codes[at + i] = Math.max(codes[at + i], ofChild[i]);
            }
        }
    }

    /** Sets the codes of the best part of a span. */
    private void weighSpan(int bucket, int from, int to, int[] codes) {
        if (to - from == 1 && !isLarge(bucket)) {
            Arrays.fill(codes, 0);
            weighAll(from, to, codes, 0);
        } else {
            tournament(bucket, from, to).weigh(from, to, codes);
        }
    }

    private boolean isLarge(int bucket) {
        return tree.start(bucket + 1) - tree.start(bucket) > search.smallBucket;
    }

    /** Returns a tournament that includes a span. Only those of large buckets are worth remembering. */
    private Tournament tournament(int bucket, int from, int to) {
        if (!isLarge(bucket)) {
            return new Tournament(search, this, from, to);
        }
        if (tournaments.length == 0) {
            search.perRound.charge((long) Long.BYTES * tree.buckets());
            tournaments = new Tournament[tree.buckets()];
        }
        Tournament tournament = tournaments[bucket];
        return tournament != null ? tournament : remember(bucket);
    }

    private Tournament remember(int bucket) {
        Ledger ledger = shared ? search.perRound : search.perGroup;
        ledger.charge(Tournament.bytes(search, tree.start(bucket + 1) - tree.start(bucket)));
        search.whenCleared(ledger, () -> tournaments[bucket] = null);
        Tournament tournament = new Tournament(search, this, tree.start(bucket), tree.start(bucket + 1));
        tournaments[bucket] = tournament;
        return tournament;
    }

    /** Returns the parts of a whole bucket. */
    Parts parts(int bucket) {
        return parts(bucket, tree.start(bucket), tree.start(bucket + 1), search.perGroup);
    }

    /** @param ledger that of the reader, for a list that no other will read */
    private Parts parts(int bucket, int from, int to, Ledger ledger) {
        Tournament tournament = tournament(bucket, from, to);
        if (!isLarge(bucket) || from > tree.start(bucket) || to < tree.start(bucket + 1)) {
            return Parts.ofSpan(search, tournament, from, to, ledger);
        }
        Parts all = tournament.all;
        if (all == null) {
            all = Parts.ofBucket(search, tournament, from, to, shared);
            tournament.all = all;
        }
        all.followCeilings();
        return all;
    }

    /** Returns the parts of an entry that has some. */
    Parts.Product product(int entry, Ledger ledger) {
        int[] own = new int[search.length];
        int row = tree.row(entry);
        for (Source source : sources) {
            own[source.place] = Math.max(own[source.place], source.term.code(source.origin.row(row)));
        }
        for (IntTable.Origin origin : origins) {
            own[search.depth + origin.slot()] = origin.row(row);
        }
        Parts[] factors = new Parts[children.length];
        for (int i = 0; i < factors.length; i++) {
            tree.open(entry, i);
            factors[i] = children[i].parts(tree.bucket(), tree.from(), tree.to(), ledger);
        }
        return new Parts.Product(own, factors);
    }
}
