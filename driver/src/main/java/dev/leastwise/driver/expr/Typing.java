package dev.leastwise.driver.expr;

import dev.leastwise.driver.column.SqlType;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.query.Expr;
import dev.leastwise.engine.Operator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Makes well-typed expressions, by DuckDB's rules. Operands are cast as needed, a text literal takes the type that its
 * place asks for, and whatever is constant is folded into a literal. A mismatch is a failure that names the types.
 */
public final class Typing {
    private Typing() {}

    /** Returns the literal for a Java value of a class that {@link Values#toJava} gives, or a Byte, Short or BigInteger. */
    public static Expr.Literal literal(@Nullable Object value) {
        throw new UnsupportedOperationException();
    }

    /** Returns the literal for a number as SQL writes it, such as {@code 7}, {@code 0.50} or {@code 1e9}. */
    public static Expr.Literal number(String text) {
        throw new UnsupportedOperationException();
    }

    /** Returns the type for a name such as {@code INT} or {@code DECIMAL}, with the numbers in its parentheses. */
    public static SqlType typeNamed(String name, List<Integer> arguments) {
        throw new UnsupportedOperationException();
    }

    /** Returns the narrowest type that holds both, or nothing if they cannot be compared. */
    public static Optional<SqlType> common(SqlType left, SqlType right) {
        throw new UnsupportedOperationException();
    }

    public static Expr cast(Expr operand, SqlType type) {
        throw new UnsupportedOperationException();
    }

    /** Returns {@code operand} as a BOOLEAN. */
    public static Expr condition(Expr operand) {
        throw new UnsupportedOperationException();
    }

    /** A literal takes the other side's type wherever that changes nothing, so that the other side is not cast. */
    public static Expr compare(Operator operator, Expr left, Expr right) {
        throw new UnsupportedOperationException();
    }

    public static Expr and(List<Expr> operands) {
        throw new UnsupportedOperationException();
    }

    public static Expr or(List<Expr> operands) {
        throw new UnsupportedOperationException();
    }

    /** Pushes the negation through AND, OR, NOT and comparisons. */
    public static Expr not(Expr operand) {
        throw new UnsupportedOperationException();
    }

    public static Expr isNull(Expr operand) {
        throw new UnsupportedOperationException();
    }

    public static Expr in(Expr operand, List<Expr> candidates) {
        throw new UnsupportedOperationException();
    }

    public static Expr caseWhen(List<Expr> conditions, List<Expr> results, Expr otherwise) {
        throw new UnsupportedOperationException();
    }

    /**
     * Applies a function, by its name in lower case, or one of the operators {@code + - * / // % ^ ||}. Negation is
     * {@code -} of one operand. SQL's special forms arrive as {@code like}, {@code ilike} (text, pattern and perhaps
     * an escape), {@code is distinct from}, {@code date_part} (unit, value), {@code trim}, {@code ltrim},
     * {@code rtrim}, {@code substring}, {@code strpos}, {@code try_cast} (value, a NULL of the type) and {@code
     * add_interval} (value, whole amount, unit).
     */
    public static Expr call(String function, List<Expr> operands) {
        throw new UnsupportedOperationException();
    }

    /** Returns the names of the functions of a family, in upper case, for the JDBC metadata. */
    public static List<String> functionNames(Family family) {
        throw new UnsupportedOperationException();
    }

    /** The families of functions that JDBC lists. */
    public enum Family {
        NUMERIC,
        STRING,
        SYSTEM,
        TIME_DATE
    }
}
