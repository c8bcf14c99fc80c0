package dev.leastwise.driver.execution;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Findings;
import dev.leastwise.driver.execution.context.OpenRows;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.cursor.AnswerCursor;
import dev.leastwise.driver.execution.ranked.CorrelatedExists;
import dev.leastwise.driver.execution.ranked.EncodedJoin;
import dev.leastwise.driver.execution.ranked.JoinView;
import dev.leastwise.driver.execution.ranked.LoadedColumns;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.engine.Answers;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The answers of a join, from its index.
 *
 * @param join has only terms in its DISTINCT, and only scores as its sort keys
 * @param ifTwoZeros for when 0.0 and -0.0 both occur, and the DISTINCT has a function that tells them apart; null if it
 *     has none
 * @param ifAValueFails for when a function in a sort key fails on an argument of its LEAST or GREATEST, which may be one
 *     that is never the least; null if there is no such function
 */
record JoinStep(
        RankedJoin join,
        List<Expr> outputs,
        @Nullable Supplier<Step<OpenRows>> ifTwoZeros,
        @Nullable Supplier<Step<OpenRows>> ifAValueFails)
        implements Step<OpenRows> {
    @Override
    public Prepared<OpenRows> prepare(Context context) {
        JoinView view;
        try {
            view = JoinView.of(join, outputs, context);
        } catch (Failure failure) {
            if (ifAValueFails == null || !failure.state().isAboutAValue()) {
                throw failure;
            }
            return blaming(failure, () -> {
                Prepared<OpenRows> stored = ifAValueFails.get().prepare(context);
                return new Prepared<>(stored.findings(), () -> blaming(failure, stored.work()));
            });
        }
        if (ifTwoZeros != null && view.planned().encoded().hasTwoZeros()) {
            return ifTwoZeros.get().prepare(context);
        }
        Findings findings = context.admit(view.findings(context))
                .and(CorrelatedExists.findings(join.sources(), join.where(), outputs, context));
        return new Prepared<>(findings, () -> open(view, context));
    }

    /** If the rows are too many to store, the value that failed is what the user can mend. */
    private static <T> T blaming(Failure cause, Supplier<T> work) {
        try {
            return work.get();
        } catch (Failure refusal) {
            throw refusal.state() == SqlState.OUT_OF_MEMORY ? cause : refusal;
        }
    }

    private OpenRows open(JoinView view, Context context) {
        Answers answers = view.answers(context);
        LoadedColumns loaded = LoadedColumns.load(join.sources(), join.where(), outputs, context);
        EncodedJoin encoded = view.planned().encoded();
        boolean countIsCheap = view.planned().countIsCheap();
        AnswerCursor cursor = new AnswerCursor(answers, countIsCheap, encoded.selections(), context.memory());
        Expr score = join.order().isEmpty() ? null : join.order().get(0).expr();
        if (score == null || Terms.isTerm(score) || !outputs.contains(score) || encoded.hasTwoZeros()) {
            cursor.show(loaded.compile(outputs, cursor.columns()));
        } else {
            Cell scoreCell = cursor.firstSortKey(
                    reader -> loaded.compile(List.of(score), reader).get(0));
            cursor.show(Lists.map(outputs, output -> loaded.compile(output, cursor.columns(), score, scoreCell)));
        }
        return new OpenRows(cursor, countIsCheap);
    }
}
