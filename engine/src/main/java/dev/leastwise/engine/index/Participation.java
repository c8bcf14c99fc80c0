package dev.leastwise.engine.index;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Tally;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.parallel.Parallel;
import dev.leastwise.engine.ranking.Tallies;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Counts the answers that each row of an atom is in, by one pass from the root down to the atom's node. An entry's
 * <i>uses</i> are the ways to complete one of its answers outside its subtree. Each entry hands its uses, times the
 * answers of its other children, to a span of the next node, as two differences that a running sum then spreads.
 */
final class Participation {
    private static final int BYTES_PER_BIG_INTEGER = 80;

    /** From the root to the node of the atom. */
    private final List<Node> path = new ArrayList<>();

    private final int rows;
    private final Budget budget;

    private Participation(Node root, int atom, int rows, Budget budget) {
        this.rows = rows;
        this.budget = budget;
        findPath(root, atom);
    }

    static Tally of(Node root, int atom, int rows, Budget budget) {
        Participation participation = new Participation(root, atom, rows, budget);
        return root.narrow ? participation.narrow() : participation.wide();
    }

    private boolean findPath(Node node, int atom) {
        boolean found = node.items.atom == atom;
        for (Node child : node.items.children) {
            found = found || findPath(child, atom);
        }
        if (found) {
            path.add(0, node);
        }
        return found;
    }

    /** No entry has more uses than there are answers, so nothing overflows. */
    private Tally narrow() {
        long[] differences = Allocate.longs(budget, path.get(0).size() + 1);
        differences[0] = 1;
        for (int depth = 0; depth < path.size() - 1; depth++) {
            long[] below = Allocate.longs(budget, path.get(depth + 1).size() + 1);
            handDown(path.get(depth), differences, path.get(depth + 1), below);
            Allocate.free(budget, differences);
            differences = below;
        }
        Node node = path.get(path.size() - 1);
        long[] byRow = Allocate.longs(budget, rows);
        addUp(node, differences, byRow);
        Tallies tallies = new Tallies(budget, node.size());
        list(byRow, tallies);
        Allocate.free(budget, differences, byRow);
        return tallies.build();
    }

    private void handDown(Node node, long[] differences, Node child, long[] below) {
        EntrySpan[] spans = EntrySpan.array(node.items.children.length);
        EntrySpan span = spans[Arrays.asList(node.items.children).indexOf(child)];
        long uses = 0;
        for (int entry = 0; entry < node.size(); entry++) {
            checkpoint(entry);
            uses += differences[entry];
            node.items.open(node.item(entry), spans);
            long handed = uses * (node.counts.sum(entry, entry + 1) / child.counts.sum(span.from, span.to));
            below[span.from] += handed;
            below[span.to] -= handed;
        }
    }

    private void addUp(Node node, long[] differences, long[] byRow) {
        long uses = 0;
        for (int entry = 0; entry < node.size(); entry++) {
            checkpoint(entry);
            uses += differences[entry];
            byRow[node.item(entry)] = uses * node.counts.sum(entry, entry + 1);
        }
    }

    private static void list(long[] byRow, Tallies tallies) {
        for (int row = 0; row < byRow.length; row++) {
            tallies.add(row, byRow[row]);
        }
    }

    private Tally wide() {
        BigInteger[] differences = zeros(path.get(0).size() + 1);
        differences[0] = BigInteger.ONE;
        for (int depth = 0; depth < path.size() - 1; depth++) {
            BigInteger[] below = handDown(path.get(depth), differences, path.get(depth + 1));
            free(differences);
            differences = below;
        }
        Node node = path.get(path.size() - 1);
        BigInteger[] byRow = zeros(rows);
        BigInteger uses = BigInteger.ZERO;
        for (int entry = 0; entry < node.size(); entry++) {
            checkpoint(entry);
            uses = uses.add(differences[entry]);
            byRow[node.item(entry)] = uses.multiply(node.counts.wideSum(entry, entry + 1));
        }
        free(differences);
        Tallies tallies = new Tallies(budget, node.size());
        for (int row = 0; row < rows; row++) {
            checkpoint(row);
            tallies.add(row, byRow[row]);
        }
        free(byRow);
        return tallies.build();
    }

    private BigInteger[] handDown(Node node, BigInteger[] differences, Node child) {
        BigInteger[] below = zeros(child.size() + 1);
        EntrySpan[] spans = EntrySpan.array(node.items.children.length);
        EntrySpan span = spans[Arrays.asList(node.items.children).indexOf(child)];
        BigInteger uses = BigInteger.ZERO;
        for (int entry = 0; entry < node.size(); entry++) {
            checkpoint(entry);
            uses = uses.add(differences[entry]);
            node.items.open(node.item(entry), spans);
            BigInteger others = node.counts.wideSum(entry, entry + 1).divide(child.counts.wideSum(span.from, span.to));
            BigInteger handed = uses.multiply(others);
            below[span.from] = below[span.from].add(handed);
            below[span.to] = below[span.to].subtract(handed);
        }
        return below;
    }

    private BigInteger[] zeros(int length) {
        budget.reserve((long) BYTES_PER_BIG_INTEGER * length);
        BigInteger[] zeros = new BigInteger[length];
        Arrays.fill(zeros, BigInteger.ZERO);
        return zeros;
    }

    private void free(BigInteger[] scratch) {
        budget.release((long) BYTES_PER_BIG_INTEGER * scratch.length);
    }

    private void checkpoint(int index) {
        if (index % (Parallel.CHUNK / 4) == 0) {
            budget.checkpoint();
        }
    }
}
