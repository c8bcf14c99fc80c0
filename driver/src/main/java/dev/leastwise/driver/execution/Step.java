package dev.leastwise.driver.execution;

import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Findings;
import dev.leastwise.driver.execution.context.Note;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.cursor.Span;
import dev.leastwise.engine.Access;

/**
 * A node of the physical plan, which is chosen without reading any data.
 *
 * @param <T> what it gives, which is most often a cursor or stored rows
 */
public sealed interface Step<T>
        permits RowStep,
                UnionStep,
                UnionAggregateStep,
                WindowStep,
                WindowStep.Leading,
                LookupStep,
                LookupStep.Keyed,
                LookupStep.Ranked,
                TableStep.Whole,
                JoinStep,
                FirstRowsStep,
                TableStep,
                StreamStep,
                TableAggregateStep,
                NarrowingStep,
                FirstPageStep,
                EarlyFilterStep,
                AggregateStep,
                Step.Slower,
                ConstantSubqueries.Using,
                StoredSubqueries.Using {
    /**
     * Makes the choices that depend on data, and tells what they cost. It may read tables, and do work in proportion to
     * them; whatever is dearer is left to the result. If the plan is going to run, it also runs the subqueries that a
     * choice depends on.
     */
    Prepared<T> prepare(Context context);

    /** Returns this step for a reader that will look only at the rows of one page. */
    default Step<T> forPage(Span page) {
        return this;
    }

    /** A step whose access is known not to be direct, whatever the data. */
    record Slower<T>(Note.Fallback why, Step<T> step) implements Step<T> {
        Slower(Access access, String reason, String remedy, Step<T> step) {
            this(new Note.Fallback(access, reason, remedy), step);
        }

        @Override
        public Prepared<T> prepare(Context context) {
            Findings own = context.admit(Findings.of(why));
            return step.prepare(context).after(own);
        }
    }
}
