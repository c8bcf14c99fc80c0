package dev.leastwise.driver.sql.syntax;

import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Operator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression as it is written. Immutable, and shared by all the texts of one {@code Tokens#shape}. */
public sealed interface Syntax {
    /** Returns the token that a message about this expression points at. */
    int at();

    /** A column or a select alias. The qualifier is empty if there is none. */
    record Name(int at, String qualifier, String name) implements Syntax {}

    /** A number. Its digits are read from the tokens, as they differ from page to page. */
    record Numeral(int at) implements Syntax {}

    /** A text, TRUE, FALSE or NULL. */
    record Constant(int at, Expr.Literal value) implements Syntax {
        public static Constant text(int at, String text) {
            return new Constant(at, new Expr.Literal(text, SqlType.VARCHAR));
        }
    }

    /** A literal such as {@code DATE '2024-01-31'}. Unlike a CAST, it must be valid even if it is never evaluated. */
    record TypedText(int at, String text, TypeName type) implements Syntax {}

    record Parameter(int at, int index) implements Syntax {}

    record Star(int at, String qualifier, List<Name> excluded) implements Syntax {}

    /** The ALL of GROUP BY and ORDER BY. */
    record All(int at) implements Syntax {}

    record Row(int at, List<Syntax> values) implements Syntax {}

    /** The constants of an IN, on their way through JSqlParser. */
    record ValueList(int at, List<Syntax> values) implements Syntax {}

    /** A function, by its name in lower case, or an operator. {@code escaped} is true in JDBC's {@code {fn …}}. */
    record Call(int at, String function, List<Syntax> arguments, boolean escaped) implements Syntax {
        public static Call of(String function, List<Syntax> arguments) {
            return new Call(arguments.get(0).at(), function, arguments, false);
        }
    }

    /**
     * An aggregate function.
     *
     * @param order the ORDER BY among its arguments
     * @param within the key of its WITHIN GROUP, if it has one
     */
    record Aggregate(
            int at,
            String function,
            List<Syntax> arguments,
            boolean distinct,
            List<SortKey> order,
            @Nullable Syntax filter,
            @Nullable SortKey within)
            implements Syntax {}

    /** A call with OVER. It has the form of an aggregate, whatever its function. */
    record Windowed(int at, Aggregate call, boolean ignoresNulls, WindowSyntax window) implements Syntax {}

    /** Keywords on their way through JSqlParser, which takes them for a constant. */
    record Keyword(int at, String words) implements Syntax {}

    record Compare(int at, Operator operator, Syntax left, Syntax right) implements Syntax {}

    /** AND if {@code all}, and otherwise OR. */
    record Junction(int at, boolean all, List<Syntax> operands) implements Syntax {}

    record Not(int at, Syntax operand) implements Syntax {}

    record IsNull(int at, Syntax operand) implements Syntax {}

    record In(int at, Syntax operand, List<Syntax> candidates) implements Syntax {}

    /** {@code operand operator ANY (query)}. IN and ALL are written with it. */
    record Any(int at, Operator operator, Syntax operand, QuerySyntax query) implements Syntax {}

    record Exists(int at, QuerySyntax query) implements Syntax {}

    record Subquery(int at, QuerySyntax query) implements Syntax {}

    record Case(int at, List<Syntax> conditions, List<Syntax> results, Syntax otherwise) implements Syntax {}

    /** CAST, or TRY_CAST if {@code lenient}. */
    record Cast(int at, Syntax operand, TypeName type, boolean lenient) implements Syntax {}

    /** An INTERVAL. The unit is empty where the amount is a text that holds it. */
    record Interval(int at, Syntax amount, String unit) implements Syntax {}

    record TypeName(String name, List<Integer> arguments) {}

    record SortKey(Syntax expr, boolean descending, boolean nullsFirst) {}
}
