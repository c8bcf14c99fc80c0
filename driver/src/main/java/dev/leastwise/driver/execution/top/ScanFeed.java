package dev.leastwise.driver.execution.top;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.ranked.JoinView;
import dev.leastwise.driver.execution.ranked.PlannedJoin;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.engine.Access;
import dev.leastwise.engine.Answers;
import dev.leastwise.engine.Cursor;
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
        Cursor cursor = (backwards ? answers.reversed() : answers).cursor(context.memory());
        int[] answer = cursor.rows();
        int visited = 0;
        for (boolean found = cursor.seek(0); found; found = cursor.next()) {
            if (visited++ % 4096 == 0) {
                context.memory().checkpoint();
            }
            System.arraycopy(answer, 0, heap.candidate.answer, 0, heap.candidate.answer.length);
            if (heap.hasBar() && heap.compareToBar(0, sortedKeys) > 0) {
                return;
            }
            heap.offer();
        }
    }
}
