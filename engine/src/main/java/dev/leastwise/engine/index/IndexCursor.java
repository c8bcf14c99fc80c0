package dev.leastwise.engine.index;

import dev.leastwise.engine.Cursor;
import dev.leastwise.engine.ranking.Counts;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An odometer with one wheel for each node, in preorder. A step turns the last wheel that can turn and resets those
 * after it, so it reads no count and its cost depends on the query alone. Only a seek reads counts.
 */
final class IndexCursor implements Cursor {
    private final int[] rows;
    private final Wheel[] wheels;
    private final Wheel root;
    private final Wheel last;
    private long steps;

    /** An entry of a node, within the span that the parent's entry allows. */
    private static final class Wheel extends EntrySpan {
        final Node node;
        final int atom;
        final Wheel[] children;
        /** If the entries are pivots, turns through the sets of one before the wheel goes on to the next. */
        final @Nullable SetDial dial;

        int at;

        Wheel(Node node, Wheel[] children, int[] rows) {
            this.dial = node.items.choice == null ? null : new SetDial(node.items.choice, rows);
            this.node = node;
            this.atom = node.items.atom;
            this.children = children;
        }

        /** Returns whether each entry of the span is just one row. */
        boolean plainLeaf() {
            return children.length == 0 && dial == null && rectangle == null;
        }
    }

    IndexCursor(Node rootNode, int width) {
        List<Wheel> preorder = new ArrayList<>();
        rows = new int[width];
        root = addWheels(rootNode, preorder);
        root.to = rootNode.size();
        wheels = preorder.toArray(new Wheel[0]);
        last = wheels[wheels.length - 1];
    }

    private Wheel addWheels(Node node, List<Wheel> preorder) {
        Wheel wheel = new Wheel(node, new Wheel[node.items.children.length], rows);
        preorder.add(wheel);
        for (int i = 0; i < wheel.children.length; i++) {
            wheel.children[i] = addWheels(node.items.children[i], preorder);
        }
        return wheel;
    }

    /** Returns how often a wheel was tried or set, other than by a plain turn of the last one. It measures delay. */
    long steps() {
        return steps;
    }

    @Override
    public int[] rows() {
        return rows;
    }

    @Override
    public boolean next() {
        if (last.at + 1 < last.to && last.dial == null) {
            last.at = last.beside(last.at, 1);
            rows[last.atom] = last.node.item(last.at);
            return true;
        }
        return carry(1, wheels.length - (last.dial == null ? 2 : 1), 0);
    }

    @Override
    public boolean previous() {
        if (last.at > last.from && last.dial == null) {
            last.at = last.beside(last.at, -1);
            rows[last.atom] = last.node.item(last.at);
            return true;
        }
        return carry(-1, wheels.length - (last.dial == null ? 2 : 1), 0);
    }

    /** The answers under one entry of the root have one rank, so this turns every wheel but the root. */
    @Override
    public int stepWithinTie(boolean forward, int[][] target, int from, int to) {
        int direction = forward ? 1 : -1;
        int next = from;
        while (next < to && carry(direction, wheels.length - 1, 1)) {
            int fastest = wheels.length - 1;
            while (wheels[fastest].to - wheels[fastest].from == 1 && wheels[fastest].dial == null) {
                fastest--;
            }
            Wheel wheel = wheels[fastest];
            // While only a leaf turns, the rows of all other atoms stay as they are.
            int left = forward ? wheel.to - wheel.at : wheel.at - wheel.from + 1;
            int end = next + (wheel.plainLeaf() ? Math.min(left, to - next) : 1);
            for (int atom = 0; atom < rows.length; atom++) {
                Arrays.fill(target[atom], next, end, rows[atom]);
            }
            if (end > next + 1) {
                int[] turned = target[wheel.atom];
                for (int i = 1; i < end - next; i++) {
                    turned[next + i] = wheel.node.item(wheel.at + direction * i);
                }
                wheel.at += direction * (end - next - 1);
                rows[wheel.atom] = turned[end - 1];
            }
            next = end;
        }
        return next - from;
    }

    /** Turns the last wheel up to {@code highest} that can turn, and resets those after it. Before {@code lowest}, only dials do. */
    private boolean carry(int direction, int highest, int lowest) {
        for (int turning = highest; turning >= 0; turning--) {
            steps++;
            Wheel wheel = wheels[turning];
            int entry = wheel.at + direction;
            if (wheel.dial == null || !wheel.dial.turn(direction)) {
                if (turning < lowest || entry < wheel.from || entry >= wheel.to) {
                    continue;
                }
                enter(wheel, wheel.beside(wheel.at, direction), direction);
            }
            for (int later = turning + 1; later < wheels.length; later++) {
                enter(wheels[later], direction > 0 ? wheels[later].from : wheels[later].to - 1, direction);
            }
            return true;
        }
        return false;
    }

    private void enter(Wheel wheel, int entry, int direction) {
        set(wheel, entry);
        if (wheel.dial != null) {
            wheel.dial.reset(direction);
        }
    }

    private void set(Wheel wheel, int entry) {
        steps++;
        wheel.at = entry;
        int item = wheel.node.item(entry);
        if (wheel.atom != Factor.NO_ATOM) {
            rows[wheel.atom] = item;
        }
        if (wheel.children.length > 0) {
            wheel.node.items.open(item, wheel.children);
        }
    }

    @Override
    public boolean seek(long position) {
        if (!root.node.narrow) {
            return seek(BigInteger.valueOf(position));
        }
        if (position < 0 || position >= root.node.counts.before(root.to)) {
            return false;
        }
        descend(root, position);
        return true;
    }

    @Override
    public boolean seek(BigInteger position) {
        if (root.node.narrow) {
            return position.bitLength() < Long.SIZE && seek(position.longValue());
        }
        if (position.signum() < 0 || position.compareTo(root.node.counts.wideBefore(root.to)) >= 0) {
            return false;
        }
        descend(root, position);
        return true;
    }

    /** Finds the entry of the answer at {@code offset} in the wheel's span, and splits the rest in mixed radix. */
    private void descend(Wheel wheel, long offset) {
        Counts counts = wheel.node.counts;
        set(wheel, wheel.locate(counts, offset));
        long rest = offset - wheel.before(counts, wheel.at);
        for (int i = wheel.children.length - 1; i >= 0; i--) {
            Wheel child = wheel.children[i];
            long radix = child.answers(child.node.counts);
            long quotient = i == 0 && wheel.dial == null ? 0 : rest / radix;
            long digit = rest - quotient * radix;
            if (child.node.counts.unit() && child.plainLeaf()) {
                set(child, child.from + (int) digit);
            } else {
                descend(child, digit);
            }
            rest = quotient;
        }
        if (wheel.dial != null) {
            wheel.dial.seek(BigInteger.valueOf(rest));
        }
    }

    private void descend(Wheel wheel, BigInteger offset) {
        if (wheel.node.narrow) {
            descend(wheel, offset.longValueExact());
            return;
        }
        Counts counts = wheel.node.counts;
        set(wheel, wheel.locate(counts, offset));
        BigInteger rest = offset.subtract(wheel.wideBefore(counts, wheel.at));
        for (int i = wheel.children.length - 1; i >= 0; i--) {
            Wheel child = wheel.children[i];
            BigInteger[] split = rest.divideAndRemainder(child.wideBefore(child.node.counts, child.to));
            descend(child, split[1]);
            rest = split[0];
        }
        if (wheel.dial != null) {
            wheel.dial.seek(rest);
        }
    }
}
