package dev.leastwise.engine.leaders;

import dev.leastwise.engine.Answers;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Cursor;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.rows.Checkpoint;
import dev.leastwise.engine.rows.KeyIndex;
import dev.leastwise.engine.rows.Masks;
import dev.leastwise.engine.rows.RowSort;
import dev.leastwise.engine.rows.ScoreReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the leaders of any query by visiting all its answers. Those that beat their group's cutoff gather in a list,
 * which is sorted and cut whenever it has doubled. Among ties the first visited wins.
 */
final class LeaderScan {
    private static final int FIRST_CUT = 16;

    private final Contest contest;
    private final Budget budget;
    private final ScoreReader[] groupReaders;

    /** A record has the group's values, then the codes of the sort keys, and from here on the rows. */
    private final int firstRow;

    private final int[] record;
    private final IntRecords list;

    /** The last record of each group that has its count, without the rows. */
    private int[][] cutoffs;

    private KeyIndex fullGroups;

    LeaderScan(Contest contest, Budget budget) {
        this.contest = contest;
        this.budget = budget;
        this.groupReaders = contest.groupBy().stream()
                .map(variable -> contest.slots().reader(Score.least(variable)))
                .toArray(ScoreReader[]::new);
        this.firstRow = groupReaders.length + contest.keyCount();
        this.record = new int[firstRow + contest.slots().width()];
        this.list = new IntRecords(record.length, budget);
        this.cutoffs = new int[firstRow][0];
        this.fullGroups = indexOfCutoffs(0);
    }

    /** Ties are listed by a second visit, so that a large one that is beaten later takes no memory. */
    int[][] find(Answers answers) {
        visit(answers.cursor(budget), false);
        cut();
        if (contest.counted() != Leaders.Counted.ANSWERS) {
            list.clear();
            visit(answers.cursor(budget), true);
        }
        return list.gather(sorted(), firstRow, record.length);
    }

    private void visit(Cursor cursor, boolean cutoffsAreFinal) {
        int[][] group = new int[groupReaders.length][1];
        long nextCut = cutoffsAreFinal ? Long.MAX_VALUE : FIRST_CUT;
        long visited = 0;
        for (boolean more = cursor.seek(0); more; more = cursor.next()) {
            Checkpoint.check(budget, visited++);
            int[] rows = cursor.rows();
            for (int i = 0; i < group.length; i++) {
                record[i] = groupReaders[i].read(rows);
                group[i][0] = record[i];
            }
            int cutoff = fullGroups.find(group, 0);
            int sign = cutoff < 0 ? -1 : compare(rows, cutoff);
            if (sign < 0 || (sign == 0 && cutoffsAreFinal)) {
                add(rows);
                if (list.size() >= nextCut) {
                    cut();
                    nextCut = FIRST_CUT + 2L * list.size();
                }
            }
        }
    }

    private int compare(int[] rows, int cutoff) {
        int sign = 0;
        for (int key = 0; key < contest.keyCount() && sign == 0; key++) {
            sign = Integer.compare(contest.code(key, rows), cutoffs[groupReaders.length + key][cutoff]);
        }
        return sign;
    }

    private void add(int[] rows) {
        for (int key = 0; key < contest.keyCount(); key++) {
            record[groupReaders.length + key] = contest.code(key, rows);
        }
        System.arraycopy(rows, 0, record, firstRow, record.length - firstRow);
        list.add(record);
    }

    /** Keeps one record for each thing that is counted, and notes the cutoffs. */
    private void cut() {
        int[] order = sorted();
        int[] lasts = Allocate.ints(budget, order.length / contest.count());
        int kept = 0;
        int full = 0;
        int inGroup = 0;
        for (int i = 0; i < order.length; i++) {
            Checkpoint.check(budget, i);
            int same = kept == 0 ? -1 : commonColumns(order[kept - 1], order[i]);
            inGroup = same < groupReaders.length ? 0 : inGroup;
            if (inGroup < contest.count() && (same < firstRow || contest.counted() != Leaders.Counted.TIES)) {
                order[kept++] = order[i];
                if (++inGroup == contest.count()) {
                    lasts[full++] = order[i];
                }
            }
        }
        order = Allocate.resize(budget, order, kept);
        lasts = Allocate.resize(budget, lasts, full);
        fullGroups.close();
        Allocate.free(budget, cutoffs);
        cutoffs = list.gather(lasts, 0, firstRow);
        fullGroups = indexOfCutoffs(full);
        list.retain(order);
        Allocate.free(budget, order, lasts);
    }

    private KeyIndex indexOfCutoffs(int size) {
        return KeyIndex.of(Arrays.copyOf(cutoffs, groupReaders.length), Masks.all(size), budget);
    }

    private int commonColumns(int one, int other) {
        int same = 0;
        while (same < firstRow && list.column(same)[one] == list.column(same)[other]) {
            same++;
        }
        return same;
    }

    private int[] sorted() {
        List<RowSort.Key> keys = new ArrayList<>();
        for (int i = 0; i < firstRow; i++) {
            int[] column = list.column(i);

            keys.add(new RowSort.Key(at -> column[at], false, false));
        }
        return IntRecords.sorted(list.size(), keys, budget);
    }
}
