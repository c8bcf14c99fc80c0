package dev.leastwise.engine.answers;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Distribution;
import dev.leastwise.engine.Groups;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.ranking.RankedGroups;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.ranking.Ranks;
import dev.leastwise.engine.rows.Checkpoint;
import dev.leastwise.engine.rows.RowSort;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The groups of a disjoint union. Groups of different parts that have the same key are one group. */
public final class UnionGroups implements Groups {
    private final List<RankedGroups> parts;
    private final RankScale scale;
    private final long bytes;

    /** The part and the group in it of each member, with those of one key together. */
    private final int[] memberParts;

    private final int[] memberGroups;

    /** Where the members of each group start, and where the last one's end. */
    private final int[] starts;

    /**
     * @param keyCount the number of grouping variables
     * @param keptBytes what the parts hold, with all that was made for them
     */
    public UnionGroups(List<RankedGroups> parts, int keyCount, RankScale scale, long keptBytes, Budget budget) {
        this.parts = parts;
        this.scale = scale;
        int size = Allocate.checkLength(
                budget, parts.stream().mapToLong(RankedGroups::size).sum(), 3 * Integer.BYTES);
        int[] partOf = Allocate.ints(budget, size);
        int[] firstOf = new int[parts.size() + 1];
        for (int part = 0; part < parts.size(); part++) {
            firstOf[part + 1] = firstOf[part] + parts.get(part).size();
            Arrays.fill(partOf, firstOf[part], firstOf[part + 1], part);
        }
        List<RowSort.Key> keys = IntStream.range(0, keyCount)
                .mapToObj(index -> new RowSort.Key(
                        member -> decode(parts.get(partOf[member]).key(member - firstOf[partOf[member]], index)),
                        false,
                        true))
                .toList();
        this.memberParts = Allocate.ints(budget, size);
        this.memberGroups = Allocate.ints(budget, size);
        int[] found = Allocate.ints(budget, size + 1);
        int groups = 0;
        try (RowSort sort = new RowSort(budget)) {
            int[] order = sort.sort(size, keys);
            for (int i = 0; i < size; i++) {
                Checkpoint.check(budget, i);
                memberParts[i] = partOf[order[i]];
                memberGroups[i] = order[i] - firstOf[memberParts[i]];
                if (i == 0 || !RowSort.tie(keys, order[i - 1], order[i])) {
                    found[groups++] = i;
                }
            }
        }
        found[groups] = size;
        this.starts = Allocate.resize(budget, found, groups + 1);
        this.bytes = keptBytes + Integer.BYTES * (2L * size + starts.length);
        Allocate.free(budget, partOf);
    }

    private static int decode(int key) {
        return key == RankedJoin.TOP ? Atom.NULL : key;
    }

    private Ranks member(int member) {
        return parts.get(memberParts[member]).ranks(memberGroups[member]);
    }

    private Ranks ranks(int group) {
        int first = starts[group];
        int end = starts[group + 1];
        return end - first == 1
                ? member(first)
                : new RankSum(IntStream.range(first, end).mapToObj(this::member).toList(), scale.ceiling());
    }

    @Override
    public int size() {
        return starts.length - 1;
    }

    @Override
    public int key(int group, int index) {
        return decode(parts.get(memberParts[starts[group]]).key(memberGroups[starts[group]], index));
    }

    @Override
    public BigInteger count(int group) {
        return ranks(group).countAtLeast(0, Budget.UNLIMITED);
    }

    @Override
    public Distribution distribution(int group) {
        return new RankDistribution(ranks(group), scale, Ranges.ALL);
    }

    @Override
    public long bytes() {
        return bytes;
    }
}
