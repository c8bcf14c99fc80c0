package dev.leastwise.driver.expr;

import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Operator;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Makes well-typed expressions, by DuckDB's rules. Operands are cast as needed, a text literal takes the type that its
 * place asks for, and whatever is constant is folded into a literal. A constant that fails stays unfolded, since its
 * branch may never run. A mismatch is a failure that names the types.
 */
public final class Typing {
    private Typing() {}

    /** Returns the literal for a Java value of a class that {@link Values#toJava} gives, or a Byte, Short or BigInteger. */
    public static Expr.Literal literal(@Nullable Object value) {
        return value == null ? Expr.Literal.NULL : Literals.of(value);
    }

    /** Returns the literal for a number as SQL writes it, such as {@code 7}, {@code 0.50} or {@code 1e9}. */
    public static Expr.Literal number(String text) {
        return Literals.number(text);
    }

    /** Returns the type for a name such as {@code INT} or {@code DECIMAL}, with the numbers in its parentheses. */
    public static SqlType typeNamed(String name, List<Integer> arguments) {
        return TypeNames.resolve(name, arguments);
    }

    /** A widening cast of a LEAST or GREATEST goes inside it, so that the LEAST or GREATEST stays on top. */
    public static Expr cast(Expr operand, SqlType type) {
        return Coercion.cast(operand, type);
    }

    /** Returns {@code operand} as a BOOLEAN. */
    public static Expr condition(Expr operand) {
        return cast(operand, SqlType.BOOLEAN);
    }

    /**
     * A literal takes the other side's type wherever that changes nothing, so that the other side is not cast: for an
     * integer, {@code x < 2.5} becomes {@code x < 3}. A comparison with a NULL literal is a NULL literal.
     */
    public static Expr compare(Operator operator, Expr left, Expr right) {
        return Comparisons.compare(operator, left, right);
    }

    public static Expr and(List<Expr> operands) {
        return connect(operands, Expr.And.class, Expr.And::new, Expr.Literal.TRUE, Expr.Literal.FALSE);
    }

    public static Expr or(List<Expr> operands) {
        return connect(operands, Expr.Or.class, Expr.Or::new, Expr.Literal.FALSE, Expr.Literal.TRUE);
    }

    /** Pushes the negation through AND, OR, NOT and comparisons. */
    public static Expr not(Expr operand) {
        if (operand instanceof Expr.And e) {
            return or(Lists.map(e.operands(), Typing::not));
        } else if (operand instanceof Expr.Or e) {
            return and(Lists.map(e.operands(), Typing::not));
        } else if (operand instanceof Expr.Not e) {
            return e.operand();
        } else if (operand instanceof Expr.Compare e) {
            return new Expr.Compare(e.operator().negated(), e.left(), e.right());
        }
        return Coercion.fold(new Expr.Not(condition(operand)));
    }

    public static Expr isNull(Expr operand) {
        return Coercion.fold(new Expr.IsNull(operand));
    }

    public static Expr in(Expr operand, List<Expr> candidates) {
        return Comparisons.in(operand, candidates);
    }

    public static Expr caseWhen(List<Expr> conditions, List<Expr> results, Expr otherwise) {
        return Choices.caseWhen(conditions, results, otherwise);
    }

    /**
     * Applies a function, by its name in lower case, or one of the operators {@code + - * / // % ^ ||}. Negation is
     * {@code -} of one operand. SQL's special forms arrive as {@code like}, {@code ilike} (text, pattern and perhaps
     * an escape), {@code is distinct from}, {@code date_part} (unit, value), {@code trim}, {@code ltrim},
     * {@code rtrim}, {@code substring}, {@code strpos}, {@code try_cast} (value, a NULL of the type) and {@code
     * add_interval} (value, whole amount, unit).
     */
    public static Expr call(String function, List<Expr> operands) {
        return call(function, operands, Instant.now());
    }

    /** Applies a function with a given time for {@code now()} and its kin, so that all in one statement are equal. */
    public static Expr call(String function, List<Expr> operands, Instant now) {
        return Functions.bind(function, operands, now);
    }

    /** Returns the type that all the operands can take. A message calls their place by the given name. */
    public static SqlType commonType(String place, List<Expr> operands) {
        return Coercion.commonType(place, operands);
    }

    /** Folds the constants that a substitution has left in {@code expr}. */
    public static Expr fold(Expr expr) {
        Expr inner = Exprs.mapOperands(expr, Typing::fold);
        if (inner instanceof Expr.And || inner instanceof Expr.Or) {
            return inner instanceof Expr.And ? and(inner.operands()) : or(inner.operands());
        }
        return inner instanceof Expr.Leaf || inner instanceof Expr.Nested ? inner : Coercion.fold(inner);
    }

    /** Returns the names of the functions of a family, in upper case, for the JDBC metadata. */
    public static List<String> functionNames(Family family) {
        return Functions.names(family).stream()
                .map(name -> name.toUpperCase(Locale.ROOT))
                .toList();
    }

    private static Expr connect(
            List<Expr> operands,
            Class<? extends Expr> kind,
            Function<List<Expr>, Expr> combine,
            Expr.Literal neutral,
            Expr.Literal decisive) {
        List<Expr> kept = new ArrayList<>();
        for (Expr operand : operands) {
            Expr condition = condition(operand);
            if (kind.isInstance(condition)) {
                kept.addAll(condition.operands());
            } else if (!Coercion.same(condition, neutral)) {
                kept.add(condition);
            }
        }
        if (kept.stream().anyMatch(condition -> Coercion.same(condition, decisive))) {
            return decisive;
        } else if (kept.size() < 2) {
            return kept.isEmpty() ? neutral : kept.get(0);
        }
        return Coercion.fold(combine.apply(List.copyOf(kept)));
    }

    /** The families of functions that JDBC lists. */
    public enum Family {
        NUMERIC,
        STRING,
        SYSTEM,
        TIME_DATE
    }
}
