package dev.leastwise.engine.leaders;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.grouping.Buckets;
import dev.leastwise.engine.grouping.GroupedItems;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.rows.RowSort;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the leaders by listing the answers of each group best first, in one {@link Round} after another. */
final class LeaderSearch {
    /** A kept answer has its group, then its rows. */
    private final IntRecords kept;

    private final Contest contest;
    private final GroupCells cells;
    private final Predicate<int[]> test;
    private final OutputGuard guard;
    private final int smallBucket;
    private final double smallTie;
    private final Budget budget;
    private final int keys;
    private final int[] rows;
    private final int[] record;
    private double patience;

    /** For each group whose last tie is not settled: the codes of an answer in that tie, the group, and its count left. */
    private IntRecords unsettled;

    /**
     * @param test the conditions that the cells do not apply
     * @param patience how many answers may fail that test
     */
    LeaderSearch(
            Contest contest,
            GroupCells cells,
            Predicate<int[]> test,
            double patience,
            Thresholds thresholds,
            Budget budget) {
        this.contest = contest;
        this.cells = cells;
        this.test = test;
        this.patience = patience;
        this.budget = budget;
        this.guard = new OutputGuard(contest, cells.groups(), budget);
        this.smallBucket = thresholds.smallBucket();
        this.smallTie = thresholds.sortedPerRow() * contest.inputRows() / Math.max(1, cells.groups());
        this.keys = contest.keyCount();
        this.rows = new int[contest.slots().width()];
        this.record = new int[1 + rows.length];
        this.kept = new IntRecords(record.length, budget);
        this.unsettled = new IntRecords(keys + 2, budget);
    }

    /** Returns the rows of the leaders, reserved in {@code result}, or null if too many answers failed the test. */
    int @Nullable [][] find(List<Round> rounds, Reservation result) {
        for (Round round : rounds) {
            try (Reservation memory = new Reservation(budget)) {
                run(new Search(round, rows.length, smallBucket, memory));
            }
        }
        if (patience < 0) {
            return null;
        }
        Buckets byGroup = Buckets.of(new GroupedItems(kept.size(), cells.groups(), kept.column(0), null, null), result);
        return IntStream.range(1, record.length)
                .mapToObj(column -> Allocate.gather(result, kept.column(column), byGroup.items()))
                .toArray(int[][]::new);
    }

    /** Takes the groups by falling ceilings, so that what was weighed for one stays a bound for the next. */
    private void run(Search search) {
        IntFunction<List<GroupCells.Feed>> feeds = cells.feeds(search);
        int[] pivot = new int[keys];
        if (search.round.start() == 0) {
            for (int group = 0; group < cells.groups() && patience >= 0; group++) {
                search.enter(pivot);
                list(search, feeds.apply(group), group, contest.count(), pivot);
            }
            return;
        }
        IntRecords open = unsettled;
        unsettled = new IntRecords(keys + 2, budget);
        List<RowSort.Key> ceilings = search.round.capped().stream()
                .map(open::column)
                .map(codes -> new RowSort.Key(at -> codes[at], true, false))
                .toList();
        open.retain(IntRecords.sorted(open.size(), ceilings, search.budget));
        for (int i = 0; i < open.size() && patience >= 0; i++) {
            for (int key = 0; key < keys; key++) {
                pivot[key] = open.column(key)[i];
            }
            search.enter(pivot);
            int group = open.column(keys)[i];
            list(search, feeds.apply(group), group, open.column(keys + 1)[i], pivot);
        }
    }

    /** Lists the first answers of a group, but for those before {@code pivot}, which an earlier round has kept. */
    private void list(Search search, List<GroupCells.Feed> feeds, int group, int count, int[] pivot) {
        Round round = search.round;
        boolean inOrder = round.end() == keys;
        int ordered = round.ordered().size();
        PriorityQueue<GroupCells.Feed> heap =
                new PriorityQueue<>(feeds.size(), (one, other) -> Search.compare(one.next, other.next, ordered));
        feeds.forEach(feed -> advance(feed, heap));
        List<int[]> listed = new ArrayList<>();
        Set<int[]> ties = new TreeSet<>(this::compare);
        int[] cutoff = null;
        long size = 0;
        long tied = 0;
        for (GroupCells.Feed feed; (feed = heap.poll()) != null && patience >= 0; advance(feed, heap)) {
            if (cutoff != null && Search.compare(feed.next, cutoff, ordered) > 0) {
                break;
            }
            int[] answer = read(feed, search);
            if (answer == null || Search.compare(answer, pivot, round.start()) < 0) {
                continue;
            }
            if (cutoff != null && !inOrder && ++tied > smallTie) {
                postpone(listed, answer, round, group, count);
                return;
            }
            guard.note(++size);
            boolean newTie = contest.counted() == Leaders.Counted.TIES && ties.add(complete(answer, round));
            if (newTie || !inOrder) {
                search.perGroup.charge(Ledger.OBJECT_BYTES + (long) Integer.BYTES * answer.length);
            }
            if (inOrder) {
                keep(group, answer);
            } else {
                listed.add(answer);
            }
            if (cutoff == null && (contest.counted() == Leaders.Counted.TIES ? ties.size() : size) == count) {
                cutoff = feed.next;
                if (inOrder && contest.counted() == Leaders.Counted.ANSWERS) {
                    break;
                }
            }
        }
        keepFirst(listed, round, group, count);
    }

    private static void advance(GroupCells.Feed feed, PriorityQueue<GroupCells.Feed> heap) {
        int[] next = feed.parts.next();
        if (next != null) {
            feed.next = next;
            heap.add(feed);
        }
    }

    /**
     * Returns the codes and then the rows of a feed's next answer, unless it is another feed's or fails the test. The codes
     * of later rounds' keys are left to {@link #complete}.
     */
    private int @Nullable [] read(GroupCells.Feed feed, Search search) {
        System.arraycopy(feed.next, search.depth, rows, 0, rows.length);
        if (!feed.reading.owns().test(rows)) {
            return null;
        }
        if (!test.test(rows)) {
            patience--;
            return null;
        }
        int[] answer = new int[keys + rows.length];
        for (int key = 0; key < search.places.length; key++) {
            answer[key] = feed.next[search.places[key]];
        }
        System.arraycopy(rows, 0, answer, keys, rows.length);
        return answer;
    }

    private int[] complete(int[] answer, Round round) {
        System.arraycopy(answer, keys, rows, 0, rows.length);
        for (int key = round.end(); key < keys; key++) {
            answer[key] = contest.code(key, rows);
        }
        return answer;
    }

    /** Keeps the answers before a large tie, and leaves that tie to the next round. */
    private void postpone(List<int[]> listed, int[] pivot, Round round, int group, int count) {
        listed.removeIf(answer -> Search.compare(answer, pivot, round.end()) == 0);
        int[] open = Arrays.copyOf(pivot, keys + 2);
        open[keys] = group;
        open[keys + 1] = count - keepFirst(listed, round, group, count);
        unsettled.add(open);
    }

    /** Sorts some answers, keeps as many as {@code count} allows, and returns how much of it they use. */
    private int keepFirst(List<int[]> answers, Round round, int group, int count) {
        answers.forEach(answer -> complete(answer, round));
        answers.sort(this::compare);
        int used = 0;
        for (int i = 0; i < answers.size(); i++) {
            boolean tied = i > 0 && compare(answers.get(i - 1), answers.get(i)) == 0;
            if (used >= count && (!tied || contest.counted() == Leaders.Counted.ANSWERS)) {
                break;
            }
            used += tied && contest.counted() == Leaders.Counted.TIES ? 0 : 1;
            keep(group, answers.get(i));
        }
        return used;
    }

    private int compare(int[] answer, int[] other) {
        return Search.compare(answer, other, keys);
    }

    private void keep(int group, int[] answer) {
        record[0] = group;
        System.arraycopy(answer, keys, record, 1, rows.length);
        kept.add(record);
    }
}
