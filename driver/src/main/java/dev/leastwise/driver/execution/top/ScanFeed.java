package dev.leastwise.driver.execution.top;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.cursor.AnswerCursor;
import dev.leastwise.driver.execution.ranked.JoinView;
import dev.leastwise.driver.execution.ranked.PlannedJoin;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.engine.Access;
import dev.leastwise.engine.Answers;
import java.math.BigInteger;
import java.util.List;

/**
 * Visits the answers of a join.
 *
 * @param sortedKeys how many of the first sort keys the answers are already in the order of
 */
public record ScanFeed(JoinView view, int sortedKeys, boolean backwards) implements HeapFeed {
    /**
     * Takes the join in the order of its first keys if an index serves that, and otherwise in none.
     *
     * @param scores how many of the first sort keys are scores
     */
    public static ScanFeed of(RankedJoin join, int scores, List<Expr> alsoLoad, Context context) {
        JoinView sorted = scores == 0
                ? null
                : Failure.unlessAValueFails(
                        () -> JoinView.of(join.withOrder(join.order().subList(0, scores)), alsoLoad, context));
        if (sorted != null && sorted.planned().access().compareTo(Access.SCAN) < 0) {
            return new ScanFeed(sorted, scores, false);
        }
        // Ties fall as they do in a stored table, whose ascending order is the reverse of its descending one.
        return new ScanFeed(
                JoinView.of(join.withOrder(List.of()), alsoLoad, context),
                0,
                !join.order().get(0).descending());
    }

    @Override
    public PlannedJoin planned() {
        return view.planned();
    }

    @Override
    public boolean countIsCheap() {
        return planned().countIsCheap();
    }

    @Override
    public BigInteger count(Context context) {
        return view.answers(context).count(context.memory());
    }

    @Override
    public boolean stopsEarly() {
        return sortedKeys > 0;
    }

    @Override
    public void fill(BoundedHeap heap, AnswerCells cells, Context context) {
        Answers answers = view.answers(context);
        AnswerCursor cursor = new AnswerCursor(
                backwards ? answers.reversed() : answers,
                true,
                planned().encoded().selections(),
                context.memory());
        // The first key rules out most answers, and this cell fetches its columns for many at once.
        Cell first = cells.loaded()
                .compile(List.of(heap.firstKey()), cursor.columns())
                .get(0);
        int visited = 0;
        for (boolean found = cursor.seek(0); found; found = cursor.next()) {
            if (visited++ % 4096 == 0) {
                context.memory().checkpoint();
            }
            if (sortedKeys == 0 && heap.hasBar() && heap.compareToBar(0, first) > 0) {
                continue;
            }
            cursor.readAnswer(heap.candidate.answer);
            if (heap.hasBar() && heap.compareToBar(0, sortedKeys) > 0) {
                return;
            }
            heap.offer();
        }
    }
}
