package dev.leastwise.driver.execution.ranked;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.execution.encode.Encoding;
import dev.leastwise.driver.execution.encode.SelectedRows;
import dev.leastwise.driver.expr.Cells;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Atom;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * The value for which each of the engine's integers stands.
 *
 * @param twoZeros whether one code stands for both 0.0 and -0.0, which are equal but which a function can tell apart
 */
public record CodeValues(Column column, boolean twoZeros) {
    /** Gives the code of zero the sign that the encoded rows have, if they agree. */
    static CodeValues of(Encoding encoding, List<SelectedRows> parts) {
        int zero =
                encoding.values() instanceof Column.Doubles doubles ? Arrays.binarySearch(doubles.values(), 0.0) : -1;
        boolean negative = false;
        boolean positive = false;
        for (int part = 0; part < parts.size() && zero >= 0; part++) {
            double[] values = ((Column.Doubles) parts.get(part).column()).values();
            int[] codes = encoding.codes().get(part);
            boolean seen = encoding.codes().indexOf(codes) < part;
            for (int i = 0; i < codes.length && !seen; i++) {
                if (codes[i] == zero) {
                    boolean signed =
                            Double.doubleToRawLongBits(values[parts.get(part).row(i)]) < 0;
                    negative |= signed;
                    positive |= !signed;
                }
            }
        }
        if (negative && !positive) {
            ((Column.Doubles) encoding.values()).values()[zero] = -0.0;
        }
        return new CodeValues(encoding.values(), negative && positive);
    }

    boolean hasNaN() {
        return column instanceof Column.Doubles doubles && size() > 0 && Double.isNaN(doubles.values()[size() - 1]);
    }

    public int size() {
        return column.size();
    }

    /** Returns a cell for the value of {@code codes[slot]}, which may be {@link Atom#NULL}. */
    public Cell cell(SqlType type, int[] codes, int slot) {
        return new Cell(type) {
            @Override
            public boolean evaluate() {
                return codes[slot] != Atom.NULL && column.read(codes[slot], this);
            }
        };
    }

    /** Returns whether the code of {@code score} is enough to evaluate a function of it. */
    public boolean determine(Expr function, Expr score) {
        return !twoZeros
                || Failure.unlessAValueFails(() -> {
                            Expr same = Typing.call(
                                    "is distinct from", List.of(at(function, score, 0.0), at(function, score, -0.0)));
                            return Objects.equals(
                                            Cells.compile(same, part -> null).stored(), 0L)
                                    ? same
                                    : null;
                        })
                        != null;
    }

    private static Expr at(Expr function, Expr score, double value) {
        return Exprs.replace(function, part -> part.equals(score) ? new Expr.Literal(value, score.type()) : null);
    }
}
