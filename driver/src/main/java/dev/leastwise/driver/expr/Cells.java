package dev.leastwise.driver.expr;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.plan.Expr;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Compiles expressions for evaluation a row at a time. */
public final class Cells {
    private final Function<Expr, @Nullable Cell> inputs;

    private Cells(Function<Expr, @Nullable Cell> inputs) {
        this.inputs = inputs;
    }

    /**
     * Returns a cell that computes {@code expr}.
     *
     * @param inputs is asked first about every subtree, outermost first. It must supply the cell of each column,
     *     aggregate, row number and subquery that is reached, and may supply any other
     */
    public static Cell compile(Expr expr, Function<Expr, @Nullable Cell> inputs) {
        return new Cells(inputs).cell(expr);
    }

    private Cell cell(Expr expr) {
        Cell supplied = inputs.apply(expr);
        if (supplied != null) {
            return supplied;
        } else if (expr instanceof Expr.Literal e) {
            return new Held(e.type(), e.value());
        } else if (expr instanceof Expr.Compare e) {
            return LogicCells.compare(e.operator(), cell(e.left()), cell(e.right()));
        } else if (expr instanceof Expr.And e) {
            return LogicCells.connective(cells(e.operands()), 0);
        } else if (expr instanceof Expr.Or e) {
            return LogicCells.connective(cells(e.operands()), 1);
        } else if (expr instanceof Expr.Not e) {
            return LogicCells.not(cell(e.operand()));
        } else if (expr instanceof Expr.IsNull e) {
            return LogicCells.isNull(cell(e.operand()));
        } else if (expr instanceof Expr.Sieved e) {
            return LogicCells.sieved(cell(e.operand()), e.keys());
        } else if (expr instanceof Expr.In e) {
            return in(e);
        } else if (expr instanceof Expr.Extreme e) {
            return ChoiceCells.extreme(e.type(), e.greatest(), cells(e.operands()));
        } else if (expr instanceof Expr.Cast e) {
            return Casts.cell(cell(e.operand()), e.type());
        } else if (expr instanceof Expr.Case e) {
            return ChoiceCells.caseWhen(e.type(), cells(e.conditions()), cells(e.results()), cell(e.otherwise()));
        } else if (expr instanceof Expr.Mapped e) {
            return e.mapping().cell(e.type(), List.of(cells(e.operands())));
        } else if (expr instanceof Expr.Call e) {
            return Functions.compile(new Operation(e.function(), e.type(), cells(e.operands())));
        }
        throw new IllegalArgumentException("No input was supplied for " + expr);
    }

    private Cell in(Expr.In in) {
        Cell operand = cell(in.operand());
        List<Expr> computed = in.candidates().stream()
                .filter(candidate -> Coercion.valueOf(candidate) == null)
                .toList();
        return LogicCells.in(operand, new ConstantSet(operand.type, in.candidates()), cells(computed));
    }

    private Cell[] cells(List<Expr> exprs) {
        Cell[] cells = new Cell[exprs.size()];
        for (int i = 0; i < cells.length; i++) {
            cells[i] = cell(exprs.get(i));
        }
        return cells;
    }
}
