package dev.leastwise.engine.leaders;

import dev.leastwise.engine.index.Subtree;
import dev.leastwise.engine.rows.IntTable;
import java.util.List;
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

    /** Whether one bucket may serve several groups. If not, it is forgotten with its group. */
    private final boolean shared;

    /** Those of the large buckets that are in use. */
    private @Nullable Tournament[] tournaments = new Tournament[0];

    /** A term, with the way from this node's rows to its atom's, and its place in a part. */
    private record Source(Reading.Term term, IntTable.Origin origin, int place) {}

    /** @param tables the atoms of the tree's join */
    SearchNode(Search search, Subtree tree, List<IntTable> tables, Reading reading, List<String> groupBy) {
        this.search = search;
        this.tree = tree;
        int atom = tree.outline().atom();
        this.origins =
                (atom < 0 ? List.<IntTable.Origin>of() : tables.get(atom).origins()).toArray(IntTable.Origin[]::new);
        this.sources = Stream.of(origins)
                .flatMap(origin -> reading.terms().stream()
                        .filter(term -> term.atom() == origin.slot())
                        .map(term -> new Source(term, origin, search.round.placeOf(term.index()))))
                .toArray(Source[]::new);
        this.children = tree.children().stream()
                .map(child -> new SearchNode(search, child, tables, reading, groupBy))
                .toArray(SearchNode[]::new);
        this.weighing = IntStream.range(0, children.length)
                .filter(i -> children[i].sources.length + children[i].weighing.length > 0)
                .toArray();
        this.shared = !tree.outline().key().containsAll(groupBy);
    }

    /** Joins the codes of an entry's best part into those at {@code at}. Returns false if no part of it fits. */
    boolean weigh(int entry, int[] codes, int at) {
        if (!weighRow(tree.row(entry), codes, at)) {
            return false;
        }
        if (weighing.length > 0) {
            tree.open(entry);
        }
        for (int child : weighing) {
            if (!children[child].weighSpan(tree.bucketIn(child), tree.fromIn(child), tree.toIn(child), codes, at)) {
                return false;
            }
        }
        return true;
    }

    private boolean weighRow(int row, int[] codes, int at) {
        for (Source source : sources) {
            int code = source.term.code(source.origin.row(row));
            if (code > search.ceilings[source.place]) {
                return false;
            }
            codes[at + source.place] = Math.max(codes[at + source.place], code);
        }
        return true;
    }

    private boolean weighSpan(int bucket, int from, int to, int[] codes, int at) {
        if (to - from == 1 && !isLarge(bucket)) {
            return weigh(from, codes, at);
        }
        Tournament tournament = tournament(bucket, from, to);
        int best = tournament.best(from, to);
        if (best >= 0) {
            tournament.joinInto(best, codes, at);
        }
        return best >= 0;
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
            return Parts.ofSpan(search, tournament, from, to, ledger, false);
        }
        Parts all = tournament.all;
        if (all == null) {
            Ledger own = shared ? search.perCeiling : search.perGroup;
            all = Parts.ofSpan(search, tournament, from, to, own, true);
            tournament.all = all;
            search.whenCleared(own, () -> tournament.all = null);
        }
        return all;
    }

    /** Returns the parts of an entry that has some. */
    Parts.Product product(int entry, Ledger ledger) {
        int[] own = new int[search.length];
        int row = tree.row(entry);
        weighRow(row, own, 0);
        for (IntTable.Origin origin : origins) {
            own[search.depth + origin.slot()] = origin.row(row);
        }
        tree.open(entry);
        Parts[] factors = new Parts[children.length];
        for (int i = 0; i < factors.length; i++) {
            factors[i] = children[i].parts(tree.bucketIn(i), tree.fromIn(i), tree.toIn(i), ledger);
        }
        return new Parts.Product(own, factors);
    }
}
