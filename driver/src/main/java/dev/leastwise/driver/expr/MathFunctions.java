package dev.leastwise.driver.expr;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.type.SqlType;
import java.util.List;

/** The functions of doubles. Outside its domain each gives NaN or an infinity. */
final class MathFunctions implements FunctionTable {
    private static final double LN_2 = Math.log(2);

    @Override
    public Typing.Family family() {
        return Typing.Family.NUMERIC;
    }

    @Override
    public List<String> names() {
        return List.of(("^ sqrt cbrt exp ln log log10 log2 pi degrees radians sin cos tan cot asin acos atan atan2"
                        + " sinh cosh tanh isnan isinf isfinite")
                .split(" ", -1));
    }

    @Override
    public Expr bind(Arguments call) {
        return switch (call.name()) {
            case "pi" -> call.signature(SqlType.DOUBLE, 0);
            case "^", "atan2" -> call.signature(SqlType.DOUBLE, 2, SqlType.DOUBLE, SqlType.DOUBLE);
            case "log" -> call.signature(SqlType.DOUBLE, 1, SqlType.DOUBLE, SqlType.DOUBLE);
            case "isnan", "isinf", "isfinite" -> call.signature(SqlType.BOOLEAN, 1, SqlType.DOUBLE);
            default -> call.signature(SqlType.DOUBLE, 1, SqlType.DOUBLE);
        };
    }

    @Override
    public Cell compile(Operation op) {
        if (op.operands.length == 0) {
            return new Held(SqlType.DOUBLE, Math.PI);
        }
        Cell x = op.operand(0);
        Cell y = op.operand(1);
        return switch (op.operands.length == 1 && op.name.equals("log") ? "log10" : op.name) {
            case "^" -> op.real(() -> power(x.real, y.real));
            case "sqrt" -> op.real(() -> Math.sqrt(x.real));
            case "cbrt" -> op.real(() -> Math.cbrt(x.real));
            case "exp" -> op.real(() -> Math.exp(x.real));
            case "ln" -> op.real(() -> Math.log(x.real));
            case "log" -> op.real(() -> Math.log10(y.real) / Math.log10(x.real));
            case "log10" -> op.real(() -> Math.log10(x.real));
            case "log2" -> op.real(() -> log2(x.real));
            case "degrees" -> op.real(() -> x.real * (180 / Math.PI));
            case "radians" -> op.real(() -> x.real * (Math.PI / 180));
            case "sin" -> op.real(() -> Math.sin(x.real));
            case "cos" -> op.real(() -> Math.cos(x.real));
            case "tan" -> op.real(() -> Math.tan(x.real));
            case "cot" -> op.real(() -> 1 / Math.tan(x.real));
            case "asin" -> op.real(() -> Math.asin(x.real));
            case "acos" -> op.real(() -> Math.acos(x.real));
            case "atan" -> op.real(() -> Math.atan(x.real));
            case "atan2" -> op.real(() -> Math.atan2(x.real, y.real));
            case "sinh" -> op.real(() -> Math.sinh(x.real));
            case "cosh" -> op.real(() -> Math.cosh(x.real));
            case "tanh" -> op.real(() -> Math.tanh(x.real));
            case "isnan" -> op.truth(() -> Double.isNaN(x.real));
            case "isinf" -> op.truth(() -> Double.isInfinite(x.real));
            default -> op.truth(() -> Double.isFinite(x.real));
        };
    }

    /** IEEE 754 gives 1 in two cases where Java gives NaN. */
    private static double power(double base, double exponent) {
        return base == 1 || (base == -1 && Double.isInfinite(exponent)) ? 1 : Math.pow(base, exponent);
    }

    /** Is exact on powers of two, so that FLOOR(LOG2(x)) makes the right buckets. */
    private static double log2(double value) {
        double estimate = Math.log(value) / LN_2;
        double whole = Math.rint(estimate);
        return Double.isFinite(whole) && Math.scalb(1.0, (int) whole) == value ? whole : estimate;
    }
}
