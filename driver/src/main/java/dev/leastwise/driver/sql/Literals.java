package dev.leastwise.driver.sql;

import dev.leastwise.driver.base.Failure;
import dev.leastwise.driver.base.SqlState;
import dev.leastwise.driver.column.SqlType;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.query.Expr;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** Reads the constants that a clause takes in place of an expression. */
final class Literals {
    private Literals() {}

    /** Returns the number, or null for NULL. A text is read as a {@code textType}, and a double by its shortest digits. */
    static @Nullable BigDecimal number(Expr.Literal literal, SqlType textType) {
        Object value = literal.value();
        SqlType type = literal.type();
        if (value == null) {
            return null;
        } else if (value instanceof String) {
            return number((Expr.Literal) Typing.cast(literal, textType), textType);
        } else if (type.isNumber() && (!(value instanceof Double real) || Double.isFinite(real))) {
            return new BigDecimal(Values.toJava(type, value).toString());
        }
        throw new Failure(
                SqlState.WRONG_TYPE,
                "A number is needed here, not the " + type + " " + Values.toText(type, value) + ".");
    }
}
