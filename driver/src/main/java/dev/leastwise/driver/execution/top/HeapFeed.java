package dev.leastwise.driver.execution.top;

import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.ranked.PlannedJoin;
import java.math.BigInteger;

/** A way to offer a heap every answer of a join that may be among the first. */
public interface HeapFeed {
    /** Returns the join whose rows the answers number. */
    PlannedJoin planned();

    /** Returns whether counting the answers costs less than visiting them. */
    boolean countIsCheap();

    BigInteger count(Context context);

    /** Returns whether fewer first rows take less time. */
    boolean stopsEarly();

    /** Offers answers in an order that does not depend on the size of the heap. */
    void fill(BoundedHeap heap, AnswerCells cells, Context context);
}
