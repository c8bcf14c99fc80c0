package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.expr.Cells;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.driver.type.SqlType;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** Evaluates the expressions that a clause needs the value of while it is bound. */
final class Constants {
    private Constants() {}

    static boolean isConstant(Expr expr) {
        return !Exprs.contains(expr, Expr.Nested.class) && Terms.isConstant(expr);
    }

    /** Typing folds every constant but one that fails, so this is where that failure comes out. */
    static Expr.Literal evaluate(Expr constant) {
        return constant instanceof Expr.Literal literal
                ? literal
                : new Expr.Literal(Cells.compile(constant, input -> null).stored(), constant.type());
    }

    /** Returns the number, or null for NULL. A text is read as a {@code textType}, and a double by its shortest digits. */
    static @Nullable BigDecimal number(Expr constant, SqlType textType) {
        Expr.Literal literal =
                evaluate(constant.type().equals(SqlType.VARCHAR) ? Typing.cast(constant, textType) : constant);
        Object value = literal.value();
        SqlType type = literal.type();
        if (value == null) {
            return null;
        } else if (type.isNumber() && (!(value instanceof Double real) || Double.isFinite(real))) {
            return new BigDecimal(Values.toJava(type, value).toString());
        }
        throw new Failure(
                SqlState.WRONG_TYPE,
                "A number is needed here, not the " + type + " " + Values.toText(type, value) + ".");
    }
}
