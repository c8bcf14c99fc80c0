package dev.leastwise.engine.index;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;

/**
 * The ways to hand the rows of a set to members that form some chains, in each of which the ids must ascend. A deal
 * names a chain for each row, by ascending id, and deals stand in the order of those names. So one chain has one deal,
 * and k members that need only differ have k! of them.
 */
public final class Deals {
    /** Members are numbered chain by chain, and those of chain c start at {@code starts[c]}. */
    private final int[] starts;

    private final BigInteger count;

    public Deals(List<Integer> chainLengths) {
        starts = new int[chainLengths.size() + 1];
        BigInteger ways = BigInteger.ONE;
        for (int chain = 0; chain < chainLengths.size(); chain++) {
            starts[chain + 1] = starts[chain] + chainLengths.get(chain);
            for (int i = 1; i <= chainLengths.get(chain); i++) {
                ways = ways.multiply(BigInteger.valueOf((long) starts[chain] + i))
                        .divide(BigInteger.valueOf(i));
            }
        }
        count = ways;
    }

    public int members() {
        return starts[starts.length - 1];
    }

    public BigInteger count() {
        return count;
    }

    /** Sets the first deal in a direction, which is 1 or -1. */
    public void reset(int[] deal, int direction) {
        for (int chain = 0; chain < starts.length - 1; chain++) {
            Arrays.fill(deal, starts[chain], starts[chain + 1], chain);
        }
        if (direction < 0) {
            reverse(deal, 0);
        }
    }

    /** Moves to the next deal in a direction, if there is one. */
    public static boolean turn(int[] deal, int direction) {
        int turning = deal.length - 2;
        while (turning >= 0 && (deal[turning + 1] - deal[turning]) * direction <= 0) {
            turning--;
        }
        if (turning < 0) {
            return false;
        }
        int partner = deal.length - 1;
        while ((deal[partner] - deal[turning]) * direction <= 0) {
            partner--;
        }
        swap(deal, turning, partner);
        reverse(deal, turning + 1);
        return true;
    }

    /** Sets the deal at a position. Of the deals that are left, each chain begins a share as large as its own. */
    void seek(int[] deal, BigInteger position) {
        int[] next = starts.clone();
        BigInteger left = count;
        BigInteger rest = position;
        for (int place = 0; place < deal.length; place++) {
            BigInteger share = BigInteger.ZERO;
            int chain = -1;
            do {
                rest = rest.subtract(share);
                chain++;
                share = left.multiply(BigInteger.valueOf((long) starts[chain + 1] - next[chain]))
                        .divide(BigInteger.valueOf((long) deal.length - place));
            } while (rest.compareTo(share) >= 0);
            deal[place] = chain;
            next[chain]++;
            left = share;
        }
    }

    /** Returns the member that gets one place of a deal. */
    public int member(int[] deal, int place) {
        int member = starts[deal[place]];
        for (int earlier = 0; earlier < place; earlier++) {
            member += deal[earlier] == deal[place] ? 1 : 0;
        }
        return member;
    }

    private static void reverse(int[] deal, int from) {
        for (int low = from, high = deal.length - 1; low < high; low++, high--) {
            swap(deal, low, high);
        }
    }

    private static void swap(int[] deal, int one, int other) {
        int chain = deal[one];
        deal[one] = deal[other];
        deal[other] = chain;
    }
}
