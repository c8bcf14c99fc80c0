package dev.leastwise.driver.expr;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.type.Promotion;
import dev.leastwise.driver.type.SqlType;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Casts operands to the types that their places ask for, and folds constants. */
public final class Coercion {
    private Coercion() {}

    static Expr cast(Expr operand, SqlType type) {
        SqlType from = operand.type();
        if (from.equals(type)) {
            return operand;
        } else if (isNull(operand)) {
            return new Expr.Literal(null, type);
        }
        Casts.check(from, type);
        if (operand instanceof Expr.Extreme extreme && Promotion.widens(from, type)) {
            return new Expr.Extreme(extreme.greatest(), castAll(extreme.operands(), type), type);
        }
        return fold(new Expr.Cast(operand, type));
    }

    static List<Expr> castAll(List<Expr> operands, SqlType type) {
        return Lists.map(operands, operand -> cast(operand, type));
    }

    /**
     * Returns the type that all the operands can take.
     *
     * @param place names the construct, for the message
     * @param adapts which text operands take the type of the others
     */
    static SqlType commonType(String place, List<Expr> operands, Predicate<Expr> adapts) {
        SqlType type = SqlType.NULL;
        boolean anyText = false;
        for (Expr operand : operands) {
            SqlType next = operand.type();
            if (next.equals(SqlType.VARCHAR) && adapts.test(operand)) {
                anyText = true;
                continue;
            }
            Optional<SqlType> common = Promotion.common(type, next);
            if (common.isEmpty()) {
                throw new Failure(
                        SqlState.WRONG_TYPE, place + " cannot mix " + type + " and " + next + ". CAST one of them.");
            }
            type = common.get();
        }
        return anyText && type.equals(SqlType.NULL) ? SqlType.VARCHAR : type;
    }

    static SqlType commonType(String place, List<Expr> operands) {
        return commonType(place, operands, Coercion::isTextLiteral);
    }

    /** Returns the value of {@code expr} if its operands are literals and it does not fail, and otherwise itself. */
    static Expr fold(Expr expr) {
        for (Expr operand : expr.operands()) {
            if (!(operand instanceof Expr.Literal)) {
                return expr;
            }
        }
        try {
            return new Expr.Literal(Cells.compile(expr, input -> null).stored(), expr.type());
        } catch (Failure failure) {
            if (failure.state() == SqlState.CANCELLED || failure.state() == SqlState.TIMED_OUT) {
                throw failure;
            }
            // It fails again if it is ever evaluated.
            return expr;
        }
    }

    static boolean isTextLiteral(Expr expr) {
        return expr instanceof Expr.Literal && expr.type().equals(SqlType.VARCHAR);
    }

    static boolean isNull(Expr expr) {
        return expr instanceof Expr.Literal literal && literal.value() == null;
    }

    /** Returns the value of a literal, or null if it is NULL or no literal. */
    public static @Nullable Object valueOf(Expr expr) {
        return expr instanceof Expr.Literal literal ? literal.value() : null;
    }

    /** Returns whether {@code expr}, of the literal's type, is that literal. */
    static boolean same(Expr expr, Expr.Literal literal) {
        return expr instanceof Expr.Literal other && Objects.equals(other.value(), literal.value());
    }
}
