package dev.leastwise.driver.sql.parser;

import static dev.leastwise.driver.sql.parser.Phrase.Effect.CLOSE;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.CONSTANT_LIST;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.MISPLACED;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.OPEN;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.PLAIN;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.SIGN;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.START_SELECT;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.TYPE;
import static dev.leastwise.driver.sql.parser.Phrase.Place.AFTER_OPERAND;
import static dev.leastwise.driver.sql.parser.Phrase.Place.AFTER_OPERAND_IN_CAST;
import static dev.leastwise.driver.sql.parser.Phrase.Place.ANYWHERE;
import static dev.leastwise.driver.sql.parser.Phrase.Place.BEFORE_OPERAND;
import static dev.leastwise.driver.sql.parser.Phrase.Place.FIRST;
import static dev.leastwise.driver.sql.parser.Phrase.Place.IN_EXISTS;
import static dev.leastwise.driver.sql.parser.Phrase.accept;
import static dev.leastwise.driver.sql.parser.Phrase.reject;
import static dev.leastwise.driver.sql.parser.Phrase.write;

import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.sql.syntax.Syntax;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import net.sf.jsqlparser.expression.AnyComparisonExpression;
import net.sf.jsqlparser.expression.AnyType;
import net.sf.jsqlparser.expression.BinaryExpression;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.Function;
import net.sf.jsqlparser.expression.LongValue;
import net.sf.jsqlparser.expression.operators.relational.ExpressionList;
import net.sf.jsqlparser.expression.operators.relational.ParenthesedExpressionList;
import net.sf.jsqlparser.parser.CCJSqlParser;
import net.sf.jsqlparser.parser.CCJSqlParserConstants;
import net.sf.jsqlparser.statement.select.Select;
import net.sf.jsqlparser.statement.select.SetOperationList;

/**
 * Makes up for the faults of JSqlParser, which is "it" below. {@code RepairsTest} shows each one, and so tells when a
 * new version needs a repair no longer.
 */
final class Repairs {
    static final String DOTS = "Put a name with dots in double quotes.";

    /** The rows of {@link Phrases} that keep a text away from a fault. */
    static final List<List<Phrase>> PHRASES = List.of(
            // It forgets a NATURAL that stands before INNER.
            write("NATURAL JOIN", AFTER_OPERAND, PLAIN, "NATURAL INNER JOIN"),
            // It compares an EXISTS only in parentheses.
            write("( EXISTS", BEFORE_OPERAND, PLAIN, "[EXISTS] ("),
            write(") )", IN_EXISTS, CLOSE, ")"),
            // It casts a condition only in parentheses.
            write("( (", ANYWHERE, OPEN, "CAST [(]", "TRY_CAST [(]"),
            write(") AS", AFTER_OPERAND_IN_CAST, TYPE, "AS"),
            // In parentheses, it misses a set operation that starts with VALUES, or with a long query in parentheses.
            write("( SELECT * FROM", ANYWHERE, OPEN, "[(] combined"),
            write("SELECT * FROM VALUES", FIRST, START_SELECT, "[VALUES] ("),
            // It takes one sign at most, and takes a CASE before a sign for a column.
            accept(BEFORE_OPERAND, SIGN, "[+] +", "[+] -", "[-] +", "[-] -", "CASE [+]", "CASE [-]"),
            // It is slow over a long list, and takes quadratic time over the parts of a name.
            accept(ANYWHERE, CONSTANT_LIST, "IN [(]"),
            reject(ANYWHERE, MISPLACED, DOTS, ". token ".repeat(7) + "[.]"));

    private static final Map<String, Integer> PRECEDENCE =
            Map.of("||", 1, "+", 2, "-", 2, "*", 3, "/", 3, "DIV", 3, "%", 3, "^", 4);

    private Repairs() {}

    /** It stops without complaint where it cannot go on. */
    static boolean reachedEnd(CCJSqlParser parser) {
        return parser.getToken(1).kind == CCJSqlParserConstants.EOF;
    }

    /** It keeps only the last of a repeated clause. */
    static void requireAllRead(Skeleton skeleton) {
        if (skeleton.firstUnread() < skeleton.tokens().count()) {
            throw skeleton.tokens().unexpected(skeleton.firstUnread(), "Its clause is repeated or not supported.");
        }
    }

    /** It leaves the LIMIT of a set operation with the last of its queries, unless there is an ORDER BY too. */
    static void liftLastClauses(SetOperationList list) {
        Select last = list.getSelect(list.getSelects().size() - 1);
        if (list.getOrderByElements() == null
                && list.getLimit() == null
                && list.getOffset() == null
                && list.getFetch() == null) {
            list.setOrderByElements(last.getOrderByElements());
            list.setLimit(last.getLimit());
            list.setOffset(last.getOffset());
            list.setFetch(last.getFetch());
            last.setOrderByElements(null);
            last.setLimit(null);
            last.setOffset(null);
            last.setFetch(null);
        }
    }

    /** It lifts the parentheses of {@code f((a, b))} into the call, and those of a single row into VALUES. */
    static List<? extends Expression> arguments(ExpressionList<?> parameters) {
        return parameters instanceof ParenthesedExpressionList<?> ? List.of(parameters) : parameters;
    }

    /** It takes {@code ALL (SELECT a * b …)} for the call of a function. */
    static Expression quantified(Expression compared) {
        return compared instanceof Function call
                        && List.of("ALL", "ANY", "SOME").contains(call.getName())
                        && !call.isDistinct()
                        && call.getParameters() != null
                        && call.getParameters().size() == 1
                        && call.getParameters().get(0) instanceof Select query
                ? new AnyComparisonExpression(AnyType.valueOf(call.getName()), query)
                : compared;
    }

    /** Writes a sign as a factor, which may stand wherever an operand may. {@link #regroup} makes it a sign again. */
    static void writeSign(Skeleton out, int at) {
        out.writeConstant(new Syntax.Call(at, out.tokens().text(at), List.of(), false));
        out.write("*");
    }

    static boolean isArithmetic(Expression expression) {
        return precedence(expression) > 0;
    }

    /** It ranks {@code ||} and {@code ^} otherwise than SQL does, so a chain of operators is grouped again. */
    static Syntax regroup(Expression chain, ExprReader reader, Skeleton skeleton) {
        Deque<BinaryExpression> parents = new ArrayDeque<>();
        Deque<BinaryExpression> operators = new ArrayDeque<>();
        Deque<Syntax> operands = new ArrayDeque<>();
        Deque<String> signs = new ArrayDeque<>();
        Expression next = chain;
        for (int length = 0; length <= Limits.DEEPEST_EXPRESSION; length++) {
            while (isArithmetic(next)) {
                parents.push((BinaryExpression) next);
                next = ((BinaryExpression) next).getLeftExpression();
            }
            Syntax operand = reader.operand(next);
            if (next instanceof LongValue && operand instanceof Syntax.Call sign) {
                signs.push(sign.function());
                next = parents.pop().getRightExpression();
                continue;
            }
            while (!signs.isEmpty()) {
                operand = signed(signs.pop(), operand);
            }
            operands.push(operand);
            int following = parents.isEmpty() ? 0 : precedence(parents.element());
            while (!operators.isEmpty() && precedence(operators.element()) >= following) {
                String symbol = operators.pop().getStringExpression();
                Syntax right = operands.pop();
                operands.push(Syntax.Call.of(symbol.equals("DIV") ? "//" : symbol, List.of(operands.pop(), right)));
            }
            if (parents.isEmpty()) {
                return operands.pop();
            }
            operators.push(parents.pop());
            next = operators.element().getRightExpression();
        }
        throw skeleton.tokens().tooDeep(skeleton.firstUnread());
    }

    /** As in DuckDB, {@code - - 1} is the number itself, and so a position in ORDER BY. */
    private static Syntax signed(String sign, Syntax operand) {
        return sign.equals("-")
                        && operand instanceof Syntax.Call inner
                        && inner.function().equals("-")
                        && inner.arguments().equals(List.of(new Syntax.Numeral(inner.at())))
                ? inner.arguments().get(0)
                : Syntax.Call.of(sign, List.of(operand));
    }

    private static int precedence(Expression expression) {
        return expression instanceof BinaryExpression binary
                ? PRECEDENCE.getOrDefault(binary.getStringExpression(), 0)
                : 0;
    }
}
