package dev.leastwise.driver.session;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.execution.cursor.ForwardingCursor;
import dev.leastwise.driver.execution.cursor.RowCursor;
import dev.leastwise.driver.expr.value.TextSearch;
import dev.leastwise.driver.plan.Command;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.engine.parallel.Watch;
import java.math.BigInteger;

/** Rows whose moves and cells may search long texts. Each call gets the whole timeout, and can be stopped within a search. */
final class WatchedCursor extends ForwardingCursor {
    private final Control control;
    private final Work work;

    private WatchedCursor(RowCursor inner, Control control) {
        super(inner);
        this.control = control;
        this.work = control.asWork();
    }

    /** Returns the result as it is, if its command has no such search. */
    static Result around(Result result, Command command, Control control) {
        boolean[] searches = {false};
        if (command instanceof Command.Run run) {
            Plans.visit(
                    run.query(),
                    node -> {},
                    expr -> searches[0] |=
                            expr instanceof Expr.Call call && TextSearch.FUNCTIONS.contains(call.function()));
        }
        return searches[0]
                ? new Result(result.headings(), new WatchedCursor(result.rows(), control), result.warnings())
                : result;
    }

    @Override
    public BigInteger count() {
        return Watch.during(work, inner::count);
    }

    @Override
    public boolean seek(long position) {
        return Watch.during(work, () -> inner.seek(position));
    }

    @Override
    public boolean seek(BigInteger position) {
        return Watch.during(work, () -> inner.seek(position));
    }

    @Override
    public boolean next() {
        return Watch.during(work, inner::next);
    }

    @Override
    public boolean previous() {
        return Watch.during(work, inner::previous);
    }

    @Override
    public Cell cell(int column) {
        Cell cell = inner.cell(column);
        return new Cell(cell.type) {
            @Override
            public boolean evaluate() {
                control.restartClock();
                return Watch.during(work, () -> copy(cell));
            }
        };
    }
}
