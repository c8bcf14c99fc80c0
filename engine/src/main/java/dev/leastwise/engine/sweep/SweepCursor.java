package dev.leastwise.engine.sweep;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Cursor;
import dev.leastwise.engine.grouping.Ints;
import dev.leastwise.engine.sweep.PivotPositions.Landmark;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/**
 * An odometer whose first wheel is the pivot, followed by one wheel for each branch of its root, in preorder. A step
 * forward tests one threshold for each wheel. A step back gallops to the end of each prefix that it enters, which the
 * answers of that prefix pay for.
 */
final class SweepCursor implements Cursor {
    /** A step of a scan costs about as much as this many entries of a counting pass. */
    private static final int ENTRIES_PER_STEP = 32;

    private static final int LEAST_SLACK = 2;
    private static final int CARRIES_PER_CHECKPOINT = 1 << 16;

    private final Pivots pivots;
    private final PivotPositions positions;
    private final Budget budget;
    private final int[] rows;
    /** Up to this many answers, walking is cheaper than one more pass. */
    private final long slack;

    private final Wheel[][] topWheels;
    private final Wheel[][] allWheels;
    private Wheel[] wheels = {};
    private int pivot;
    private int floor;
    private long steps;

    /** An entry of a branch, within the group that the row above it joins. */
    private static final class Wheel {
        final Branch branch;
        final Wheel[] children;
        int group;
        int from;
        int to;
        int at;

        Wheel(Branch branch) {
            this.branch = branch;
            this.children = new Wheel[branch.fork.branches().length];
        }
    }

    SweepCursor(Pivots pivots, PivotPositions positions, int atoms, Budget budget) {
        this.pivots = pivots;
        this.positions = positions;
        this.budget = budget;
        rows = new int[atoms];
        slack = Math.max(LEAST_SLACK, pivots.entries() / ENTRIES_PER_STEP);
        topWheels = new Wheel[pivots.roots().size()][];
        allWheels = new Wheel[topWheels.length][];
        for (int index = 0; index < topWheels.length; index++) {
            Fork root = pivots.roots().get(index);
            List<Wheel> preorder = new ArrayList<>();
            topWheels[index] = new Wheel[root.branches().length];
            addWheels(root, topWheels[index], preorder);
            allWheels[index] = preorder.toArray(new Wheel[0]);
        }
    }

    private static void addWheels(Fork fork, Wheel[] children, List<Wheel> preorder) {
        for (int i = 0; i < children.length; i++) {
            children[i] = new Wheel(fork.branches()[i]);
            preorder.add(children[i]);
            addWheels(fork.branches()[i].fork, children[i].children, preorder);
        }
    }

    /** Returns how often a wheel was tried or set, plus the most thresholds that gallops read. It measures delay. */
    long steps() {
        return steps;
    }

    @Override
    public int[] rows() {
        return rows;
    }

    @Override
    public boolean next() {
        for (int turning = wheels.length - 1; turning >= 0; turning--) {
            steps++;
            Wheel wheel = wheels[turning];
            if (wheel.at + 1 < wheel.to && wheel.branch.thresholds[wheel.at + 1] >= floor) {
                set(wheel, wheel.at + 1);
                reset(turning + 1, true);
                return true;
            }
        }
        return enter(pivot + 1, true);
    }

    @Override
    public boolean previous() {
        for (int turning = wheels.length - 1; turning >= 0; turning--) {
            steps++;
            Wheel wheel = wheels[turning];
            if (wheel.at > wheel.from) {
                set(wheel, wheel.at - 1);
                reset(turning + 1, false);
                return true;
            }
        }
        return enter(pivot - 1, false);
    }

    /** Moves to the first or the last answer of a pivot, if there is such a pivot. */
    private boolean enter(int target, boolean first) {
        if (target < 0 || target >= pivots.size()) {
            return false;
        }
        open(target);
        reset(0, first);
        return true;
    }

    private void open(int target) {
        pivot = target;
        floor = pivots.floors()[target];
        wheels = allWheels[pivots.rootIndex(target)];
        Fork root = pivots.root(target);
        rows[root.atom()] = pivots.rows()[target];
        open(root, pivots.rows()[target], topWheels[pivots.rootIndex(target)]);
    }

    private static void open(Fork fork, int slot, Wheel[] children) {
        for (int i = 0; i < children.length; i++) {
            Wheel child = children[i];
            child.group = fork.groups()[i][slot];
            child.from = child.branch.starts[child.group];
            child.to = child.branch.starts[child.group + 1];
        }
    }

    private void reset(int firstWheel, boolean toFirst) {
        for (int i = firstWheel; i < wheels.length; i++) {
            Wheel wheel = wheels[i];
            set(wheel, toFirst ? wheel.from : lastEntry(wheel, wheel.from));
        }
    }

    /** Returns the last entry that reaches the floor, given one that does. */
    private int lastEntry(Wheel wheel, int known) {
        int end = wheel.branch.firstBelow(known + 1, wheel.to, floor);
        steps += 2L * Ints.bits(end - known);
        return end - 1;
    }

    private void set(Wheel wheel, int entry) {
        steps++;
        Branch branch = wheel.branch;
        wheel.at = entry;
        rows[branch.fork.atom()] = branch.rows[entry];
        if (wheel.children.length > 0) {
            open(branch.fork, branch.slot(entry), wheel.children);
        }
    }

    @Override
    public boolean seek(long position) {
        return seek(BigInteger.valueOf(position));
    }

    @Override
    public boolean seek(BigInteger position) {
        Landmark landmark = position.signum() < 0
                ? null
                : positions.near(position, slack, budget).orElse(null);
        if (landmark == null) {
            return false;
        }
        BigInteger offset = position.subtract(landmark.before());
        if (offset.signum() < 0) {
            return enter(landmark.pivot() - 1, false) && walk(-offset.longValueExact() - 1, false);
        }
        if (landmark.within(slack, position)) {
            return enter(landmark.pivot(), true) && walk(offset.longValueExact(), true);
        }
        open(landmark.pivot());
        try (CompletionCounter counter = new CompletionCounter(pivots.branches(), budget)) {
            counter.setFloor(floor);
            descend(topWheels[pivots.rootIndex(pivot)], offset, counter);
        }
        return true;
    }

    /** Takes many steps, turning the last wheel as far as it goes at once. */
    private boolean walk(long distance, boolean forward) {
        long left = distance;
        for (long carries = 1; left > 0; carries++) {
            if (wheels.length > 0) {
                Wheel last = wheels[wheels.length - 1];
                int turn = (int) Math.min(left, forward ? lastEntry(last, last.at) - last.at : last.at - last.from);
                set(last, forward ? last.at + turn : last.at - turn);
                left -= turn;
            }
            if (left > 0 && !(forward ? next() : previous())) {
                return false;
            }
            left--;
            if (carries % CARRIES_PER_CHECKPOINT == 0) {
                budget.checkpoint();
            }
        }
        return true;
    }

    /** Splits an offset in mixed radix over the groups that the wheels are open at, as the odometer counts. */
    private void descend(Wheel[] children, BigInteger offset, CompletionCounter counter) {
        BigInteger rest = offset;
        for (int i = children.length - 1; i >= 0; i--) {
            Wheel wheel = children[i];
            BigInteger digit = rest;
            if (i > 0) {
                BigInteger[] split = rest.divideAndRemainder(counter.wideCount(wheel.branch, wheel.group));
                rest = split[0];
                digit = split[1];
            }
            CompletionCounter.Place place = counter.locate(wheel.branch, wheel.group, digit);
            set(wheel, place.entry());
            descend(wheel.children, place.offset(), counter);
        }
    }
}
