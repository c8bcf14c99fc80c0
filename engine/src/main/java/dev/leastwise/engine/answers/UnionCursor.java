package dev.leastwise.engine.answers;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Cursor;
import java.math.BigInteger;
import java.util.List;

/**
 * Merges the cursors of a union's parts. Going forwards, each part stands on its first answer that is not before the
 * current one; going backwards, on its last that is not after it. A turn moves every other part by one.
 */
final class UnionCursor implements Cursor {
    /** This near an end, stepping is cheaper than searching the counts, which on a bad path takes passes. */
    private static final int WALK = 256;

    /** The rank of a part that has run out. */
    private static final long SPENT = Long.MIN_VALUE;

    private final Union union;
    private final Union.Part[] parts;
    private final Cursor[] cursors;
    private final long[] ranks;
    private final int[] rows;
    private final Budget budget;
    private int current;
    private boolean forward;

    UnionCursor(Union union, List<Union.Part> parts, int width, Budget budget) {
        this.union = union;
        this.parts = parts.toArray(Union.Part[]::new);
        this.cursors = parts.stream().map(part -> part.ranking().cursor(budget)).toArray(Cursor[]::new);
        this.ranks = new long[cursors.length];
        this.rows = new int[width];
        this.budget = budget;
    }

    @Override
    public boolean seek(long position) {
        return seek(BigInteger.valueOf(position));
    }

    @Override
    public boolean seek(BigInteger position) {
        if (Segment.steps(position) < WALK) {
            return walkFromEnd(true, position.intValue());
        }
        BigInteger after = union.countAtLeast(0, budget).subtract(position).subtract(BigInteger.ONE);
        if (after.signum() < 0) {
            return false;
        }
        return Segment.steps(after) < WALK ? walkFromEnd(false, after.intValue()) : search(position);
    }

    private boolean walkFromEnd(boolean fromStart, int steps) {
        forward = fromStart;
        for (int part = 0; part < parts.length; part++) {
            note(part, enter(part));
        }
        boolean found = choose();
        for (int i = 0; i < steps && found; i++) {
            found = step(fromStart);
        }
        return found;
    }

    private boolean search(BigInteger position) {
        int rank = union.rankAt(position, budget);
        RankScale.Slice tie = new RankScale.Slice(rank, rank);
        BigInteger left = position.subtract(tie.start(union, budget));
        forward = true;
        for (int part = 0; part < parts.length; part++) {
            BigInteger start = tie.start(parts[part].ranking(), budget);
            BigInteger passed = left.min(tie.end(parts[part].ranking(), budget).subtract(start));
            left = left.subtract(passed);
            note(part, cursors[part].seek(start.add(passed)));
        }
        return choose();
    }

    @Override
    public boolean next() {
        return step(true);
    }

    @Override
    public boolean previous() {
        return step(false);
    }

    private boolean step(boolean onwards) {
        if (onwards != forward) {
            forward = onwards;
            for (int part = 0; part < parts.length; part++) {
                if (part != current) {
                    note(part, ranks[part] == SPENT ? enter(part) : advance(part));
                }
            }
        }
        long rank = ranks[current];
        note(current, advance(current));
        return ranks[current] == rank ? show() : choose();
    }

    /** Puts a part on its first answer in the current direction. */
    private boolean enter(int part) {
        if (forward) {
            return cursors[part].seek(0);
        }
        BigInteger count = parts[part].ranking().countAtLeast(0, budget);
        return count.signum() > 0 && cursors[part].seek(count.subtract(BigInteger.ONE));
    }

    private boolean advance(int part) {
        return forward ? cursors[part].next() : cursors[part].previous();
    }

    private void note(int part, boolean found) {
        ranks[part] = found ? parts[part].rank().read(cursors[part].rows()) : SPENT;
    }

    private boolean choose() {
        int best = -1;
        for (int part = 0; part < parts.length; part++) {
            if (ranks[part] != SPENT && (best < 0 || (ranks[part] > ranks[best]) == forward)) {
                best = part;
            }
        }
        current = Math.max(best, 0);
        return best >= 0 && show();
    }

    private boolean show() {
        parts[current].map().map(cursors[current].rows(), rows);
        return true;
    }

    @Override
    public int[] rows() {
        return rows;
    }
}
