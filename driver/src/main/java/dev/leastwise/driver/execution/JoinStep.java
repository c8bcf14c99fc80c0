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
import dev.leastwise.driver.execution.cursor.Span;
import dev.leastwise.driver.execution.ranked.CorrelatedExists;
import dev.leastwise.driver.execution.ranked.EncodedJoin;
import dev.leastwise.driver.execution.ranked.JoinView;
import dev.leastwise.driver.execution.ranked.LoadedColumns;
import dev.leastwise.driver.execution.scan.PageColumns;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.engine.Access;
import dev.leastwise.engine.Answers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
 * @param page the only positions that will be read, if those are known
 */
record JoinStep(
        RankedJoin join,
        List<Expr> outputs,
        @Nullable Supplier<Step<OpenRows>> ifTwoZeros,
        @Nullable Supplier<Step<OpenRows>> ifAValueFails,
        @Nullable Span page)
        implements Step<OpenRows> {
    @Override
    public Step<OpenRows> forPage(Span only) {
        return new JoinStep(join, outputs, ifTwoZeros, ifAValueFails, only);
    }

    @Override
    public Prepared<OpenRows> prepare(Context context) {
        List<Expr> unread = page == null ? List.of() : PageColumns.worthFetching(join, outputs, page, context);
        JoinView view;
        try {
            view = JoinView.of(join, without(unread), context);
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
        return new Prepared<>(findings, () -> open(view, unread, context));
    }

    /** If the rows are too many to store, the value that failed is what the user can mend. */
    private static <T> T blaming(Failure cause, Supplier<T> work) {
        try {
            return work.get();
        } catch (Failure refusal) {
            throw refusal.state() == SqlState.OUT_OF_MEMORY ? cause : refusal;
        }
    }

    /** Returns the outputs as if they did not read some columns. */
    private List<Expr> without(List<Expr> columns) {
        return columns.isEmpty()
                ? outputs
                : Lists.map(
                        outputs,
                        output -> Exprs.replace(
                                output, part -> columns.contains(part) ? new Expr.Literal(null, part.type()) : null));
    }

    /** The first page of a new index fetches just its own rows of the unread columns. The next page loads them. */
    private OpenRows open(JoinView view, List<Expr> unread, Context context) {
        int earlierIndexes = context.indexesBuilt();
        Answers answers = view.answers(context);
        List<Expr> fetched =
                context.indexesBuilt() > earlierIndexes && view.planned().access() == Access.DIRECT
                        ? unread
                        : List.of();
        LoadedColumns loaded = LoadedColumns.load(join.sources(), join.where(), without(fetched), context);
        EncodedJoin encoded = view.planned().encoded();
        boolean countIsCheap = view.planned().countIsCheap();
        AnswerCursor cursor = new AnswerCursor(answers, countIsCheap, encoded.selections(), context.memory());
        Map<Expr, Cell> known = new HashMap<>(
                page == null || fetched.isEmpty()
                        ? Map.of()
                        : new PageColumns(join, cursor, encoded.selections()).fetch(fetched, page, context.memory()));
        Expr score = join.order().isEmpty() ? null : join.order().get(0).expr();
        if (score != null && !Terms.isTerm(score) && outputs.contains(score) && !encoded.hasTwoZeros()) {
            known.put(
                    score,
                    cursor.firstSortKey(
                            reader -> loaded.compile(List.of(score), reader).get(0)));
        }
        cursor.show(Lists.map(outputs, output -> loaded.compile(output, cursor.columns(), known)));
        return new OpenRows(cursor, countIsCheap);
    }
}
