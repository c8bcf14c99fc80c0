package dev.leastwise.engine.index;

import java.math.BigInteger;
import java.util.Arrays;

/**
 * A cursor's place among the dealt sets of one pivot. The deal turns fastest, then the first member, and so on, which is
 * the order of the combinatorial number system. Only a seek reads counts.
 */
final class SetDial {
    private static final int OPEN = -1;

    private final Choice choice;
    private final MemberSets sets;
    private final int[] rows;
    /** The entries of the set, ascending, so the last is the pivot's. */
    private final int[] members;

    private final int[] deal;
    private final int[] scratch;
    private int start;

    /** @param rows the cursor's */
    SetDial(Choice choice, int[] rows) {
        this.choice = choice;
        this.sets = choice.sets();
        this.rows = rows;
        members = new int[sets.deals.members()];
        deal = new int[members.length];
        scratch = new int[members.length];
    }

    private void open() {
        int pivot = choice.pivot(rows[choice.atom()]);
        start = sets.start(pivot);
        members[members.length - 1] = sets.entry(pivot);
    }

    /** Goes to the first set in a direction, of the pivot that the cursor is on. */
    void reset(int direction) {
        open();
        if (direction > 0) {
            fillFromStart(members.length - 1);
        } else {
            fillDownwards(members.length - 2, members[members.length - 1]);
        }
        sets.deals.reset(deal, direction);
        show();
    }

    /** Steps in a direction, or returns false and stays. */
    boolean turn(int direction) {
        if (!Deals.turn(deal, direction)) {
            if (!(direction > 0 ? nextSet() : previousSet())) {
                return false;
            }
            sets.deals.reset(deal, direction);
        }
        show();
        return true;
    }

    /** A member that moves up has more ids before it, so the earlier ones can always be filled in. */
    private boolean nextSet() {
        System.arraycopy(members, 0, scratch, 0, members.length);
        for (int turning = 0; turning < members.length - 1; turning++) {
            scratch[turning] = OPEN;
            int entry = free(members[turning] + 1, members[turning + 1], scratch);
            if (entry < members[turning + 1]) {
                members[turning] = entry;
                fillFromStart(turning);
                return true;
            }
        }
        return false;
    }

    private boolean previousSet() {
        System.arraycopy(members, 0, scratch, 0, members.length);
        for (int turning = 0; turning < members.length - 1; turning++) {
            if (fillDownwards(turning, scratch[turning])) {
                return true;
            }
        }
        System.arraycopy(scratch, 0, members, 0, members.length);
        return false;
    }

    /** Gives the first {@code count} members the first entries that they can have. */
    private void fillFromStart(int count) {
        Arrays.fill(members, 0, count, OPEN);
        for (int member = 0; member < count; member++) {
            members[member] = free(member == 0 ? start : members[member - 1] + 1, members[count], members);
        }
    }

    /** Gives the members up to {@code last} the last entries before {@code end} that they can have, if enough are left. */
    private boolean fillDownwards(int last, int end) {
        Arrays.fill(members, 0, last + 1, OPEN);
        for (int member = last; member >= 0; member--) {
            members[member] = free((member == last ? end : members[member + 1]) - 1, start - 1, members);
            if (members[member] < start) {
                return false;
            }
        }
        return true;
    }

    private int free(int from, int limit, int[] taken) {
        return sets.repeats == null ? from : sets.repeats.free(from, limit, taken);
    }

    /** Goes to a position among the dealt sets of the pivot that the cursor is on. */
    void seek(BigInteger position) {
        open();
        BigInteger[] split = position.divideAndRemainder(sets.deals.count());
        BigInteger rest = split[0];
        for (int size = members.length - 1; size > 0; size--) {
            int low = start;
            int high = members[size] - 1;
            while (low < high) {
                int middle = (low + high + 1) >>> 1;
                if (sets.counts().count(start, middle, size, members).compareTo(rest) <= 0) {
                    low = middle;
                } else {
                    high = middle - 1;
                }
            }
            rest = rest.subtract(sets.counts().count(start, low, size, members));
            members[size - 1] = low;
        }
        sets.deals.seek(deal, split[1]);
        show();
    }

    /** Sorts the rows of the set by id, and deals them. */
    private void show() {
        int[] ids = sets.ids;
        for (int member = 0; member < members.length; member++) {
            int row = sets.rows[members[member]];
            int place = member;
            for (; place > 0 && ids[scratch[place - 1]] > ids[row]; place--) {
                scratch[place] = scratch[place - 1];
            }
            scratch[place] = row;
        }
        for (int place = 0; place < members.length; place++) {
            rows[choice.firstMember() + sets.deals.member(deal, place)] = scratch[place];
        }
    }
}
