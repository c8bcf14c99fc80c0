package dev.leastwise.driver.expr;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.expr.value.Decimals;
import dev.leastwise.driver.expr.value.Moments;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.type.Promotion;
import dev.leastwise.driver.type.SqlType;
import java.util.List;

/** The arithmetic operators, ABS and SIGN. */
final class Arithmetic implements FunctionTable {
    @Override
    public Typing.Family family() {
        return Typing.Family.NUMERIC;
    }

    @Override
    public List<String> names() {
        return List.of("+", "-", "*", "/", "//", "%", "abs", "sign");
    }

    @Override
    public Expr bind(Arguments call) {
        String name = call.name();
        boolean additive = name.equals("+") || name.equals("-");
        if (name.equals("abs") || name.equals("sign") || (additive && call.size() == 1)) {
            Expr operand = call.count(1, 1).number(0, SqlType.BIGINT);
            return name.equals("+")
                    ? operand
                    : call.call(name.equals("sign") ? SqlType.TINYINT : operand.type(), operand);
        }
        call.count(2, 2);
        if (additive && (Moments.hasDate(call.type(0)) || Moments.hasDate(call.type(1)))) {
            return DateArithmetic.bindOperator(call);
        }
        Expr left = call.number(0, call.type(1).isNumber() ? call.type(1) : SqlType.BIGINT);
        Expr right = call.number(1, left.type());
        SqlType type = resultType(name, left.type(), right.type());
        if (name.equals("*") && type.kind() == SqlType.Kind.DECIMAL) {
            return call.call(type, left, right);
        }
        return call.call(type, Coercion.cast(left, type), Coercion.cast(right, type));
    }

    private static SqlType resultType(String name, SqlType left, SqlType right) {
        SqlType common = Promotion.common(left, right).orElseThrow();
        if (common.kind() != SqlType.Kind.DECIMAL) {
            return name.equals("/") && common.isInteger() ? SqlType.DOUBLE : common;
        }
        return switch (name) {
            case "+", "-" -> Decimals.type(common.precision() + 1L, common.scale());
            case "*" -> productType(left, right);
            case "%" -> common;
            // A wide whole DECIMAL stands for the integers past BIGINT.
            case "//" -> common.scale() == 0 && common.precision() > SqlType.LONG_DIGITS ? common : SqlType.DOUBLE;
            default -> SqlType.DOUBLE;
        };
    }

    /** A product of two narrow decimals stays narrow, and so fast, at the price of a possible overflow. */
    private static SqlType productType(SqlType left, SqlType right) {
        int leftDigits = Promotion.wholeDigits(left) + left.scale();
        int rightDigits = Promotion.wholeDigits(right) + right.scale();
        int scale = left.scale() + right.scale();
        boolean narrow = Math.max(leftDigits, rightDigits) <= SqlType.LONG_DIGITS && scale < SqlType.LONG_DIGITS;
        int digits = leftDigits + rightDigits;
        return Decimals.type(narrow ? Math.min(digits, SqlType.LONG_DIGITS) : digits, scale);
    }

    @Override
    public Cell compile(Operation op) {
        Cell a = op.operand(0);
        Cell b = op.operand(1);
        if (Moments.hasDate(a.type)) {
            return DateArithmetic.compileOperator(op);
        }
        String name = op.name.equals("-") && op.operands.length == 1 ? "negate" : op.name;
        return switch ((name.equals("sign") ? a.type : op.type).storage()) {
            case LONG -> onLongs(name, op, a, b);
            case DOUBLE -> onDoubles(name, op, a, b);
            case OBJECT -> onDecimals(name, op, a, b);
        };
    }

    private static Cell onLongs(String name, Operation op, Cell a, Cell b) {
        return switch (name) {
            case "+" -> op.whole(() -> Math.addExact(a.whole, b.whole));
            case "-" -> op.whole(() -> Math.subtractExact(a.whole, b.whole));
            case "*" -> op.whole(() -> Math.multiplyExact(a.whole, b.whole));
            case "//" -> op.whole(() -> b.whole == -1 ? Math.negateExact(a.whole) : a.whole / divisor(b).whole);
            case "%" -> op.whole(() -> a.whole % divisor(b).whole);
            case "negate" -> op.whole(() -> Math.negateExact(a.whole));
            case "abs" -> op.whole(() -> Math.absExact(a.whole));
            default -> op.whole(() -> Long.signum(a.whole));
        };
    }

    private static Cell onDoubles(String name, Operation op, Cell a, Cell b) {
        return switch (name) {
            case "+" -> op.real(() -> a.real + b.real);
            case "-" -> op.real(() -> a.real - b.real);
            case "*" -> op.real(() -> a.real * b.real);
            case "/" -> op.real(() -> a.real / b.real);
            case "//" -> op.real(() -> a.real / divisor(b).real);
            case "%" -> op.real(() -> a.real % b.real);
            case "negate" -> op.real(() -> -a.real);
            case "abs" -> op.real(() -> Math.abs(a.real));
            default -> op.whole(() -> (long) Math.signum(a.real));
        };
    }

    private static Cell onDecimals(String name, Operation op, Cell a, Cell b) {
        return switch (name) {
            case "+" -> op.exact(() -> Decimals.of(a).add(Decimals.of(b)));
            case "-" -> op.exact(() -> Decimals.of(a).subtract(Decimals.of(b)));
            case "*" -> op.exact(() -> Decimals.of(a).multiply(Decimals.of(b)));
            case "//" -> op.exact(() -> Decimals.of(a).divideToIntegralValue(Decimals.of(divisor(b))));
            case "%" -> op.exact(() -> Decimals.of(a).remainder(Decimals.of(divisor(b))));
            case "negate" -> op.exact(() -> Decimals.of(a).negate());
            case "abs" -> op.exact(() -> Decimals.of(a).abs());
            default -> op.whole(() -> Decimals.of(a).signum());
        };
    }

    private static Cell divisor(Cell evaluated) {
        if (Casts.isZero(evaluated)) {
            throw new Failure(SqlState.BAD_ARGUMENT, "Division by zero. Divide by NULLIF(divisor, 0) to get NULL.");
        }
        return evaluated;
    }
}
