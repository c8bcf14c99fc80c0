package dev.leastwise.driver.sql;

import dev.leastwise.driver.base.Failure;
import dev.leastwise.driver.base.Limits;
import dev.leastwise.driver.base.SqlState;
import dev.leastwise.driver.query.Expr;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Turns the tokens of a query into its {@link Skeleton}. Most words are keywords only after an operand, so a column
 * may be called {@code end}, {@code offset} or {@code year}. Any word or symbol not listed here never reaches JSqlParser.
 */
final class SkeletonWriter {
    private static final Set<String> RESERVED = Set.of(
            "SELECT",
            "FROM",
            "WHERE",
            "HAVING",
            "AND",
            "OR",
            "NOT",
            "IN",
            "ON",
            "USING",
            "JOIN",
            "WHEN",
            "THEN",
            "ELSE",
            "DISTINCT",
            "BETWEEN",
            "LIKE",
            "ILIKE",
            "WITH");
    private static final Set<String> SPECIAL_CALLS =
            Set.of("EXISTS", "CAST", "TRY_CAST", "EXTRACT", "TRIM", "SUBSTRING", "POSITION");
    private static final Set<String> COMPARISONS = Set.of("=", "==", "<>", "!=", "<", "<=", ">", ">=");
    private static final Map<String, String> ESCAPED_TYPES = Map.of("D", "DATE", "T", "TIME", "TS", "TIMESTAMP");

    /** What is known inside one pair of parentheses or braces. */
    private static final class Level {
        final int opening;
        boolean selecting;
        boolean paging;
        int openCases;

        Level(int opening) {
            this.opening = opening;
        }
    }

    private final Tokens tokens;
    private final Skeleton out;
    private final Deque<Level> outer = new ArrayDeque<>();
    private Level level = new Level(-1);
    private int lastClosed = -1;
    private int nesting;
    private int parameters;
    private boolean afterOperand;
    private int at;

    /** Writes the query that starts at token {@code from}. A bare table or FROM clause gets {@code SELECT *}. */
    SkeletonWriter(Tokens tokens, int from, String prefix) {
        this.tokens = tokens;
        this.out = new Skeleton(tokens);
        out.reach(from);
        out.write(prefix);
        for (at = from; at < tokens.count(); at++) {
            out.reach(at);
            token();
        }
        out.reach(tokens.count());
        if (!outer.isEmpty()) {
            throw tokens.failure(
                    level.opening,
                    SqlState.SYNTAX,
                    "Syntax error: this " + tokens.text(level.opening) + " is never closed.");
        }
    }

    Skeleton skeleton() {
        return out;
    }

    int parameterCount() {
        return parameters;
    }

    private void token() {
        switch (tokens.kind(at)) {
            case WORD -> word(tokens.upper(at));
            case QUOTED_NAME -> name();
            case NUMBER -> constant(new Syntax.Numeral(at));
            case TEXT -> {
                requireOperandPlace();
                out.writeText(at);
                afterOperand = true;
            }
            case SYMBOL, NONE -> symbol(tokens.text(at));
        }
    }

    private void symbol(String symbol) {
        Refusals.check(tokens, at, afterOperand);
        switch (symbol) {
            case "(" -> open();
            case ")" -> close();
            case "{" -> openEscape();
            case "}" -> closeEscape();
            case "?" -> constant(new Syntax.Parameter(at, parameters++));
            case "*" -> write("*", !afterOperand);
            case "," -> comma();
            case "::" -> type("::");
            case "==" -> write("=", false);
            case "//" -> write("DIV", false);
            case "**" -> write("^", false);
            case "%" -> {
                if (level.paging && (at + 1 == tokens.count() || next(")") || next("OFFSET"))) {
                    throw percent();
                }
                write(symbol, false);
            }
            case "+", "-", "/", "^", "||", ".", "=", "<>", "!=", "<", "<=", ">", ">=" -> write(symbol, false);
            case ";" -> throw refuse("More than one statement", "Run them one at a time.");
            case "[" -> throw refuse("A list or a name in square brackets", "Put a name in double quotes.");
            case ":", "$", "@" -> throw refuse("A named or numbered parameter", "Write ? for each parameter.");
            case "&", "|", "~", "!", "<<", ">>", "->", "=>" ->
                throw refuse("The operator " + symbol, "Use arithmetic, AND, OR, NOT, LIKE or a function.");
            default -> throw tokens.unexpected(at, "");
        }
    }

    private void comma() {
        if (level.paging) {
            throw refuse("LIMIT with a comma", "Write LIMIT n OFFSET k.");
        } else if (!afterOperand) {
            throw tokens.unexpected(at, "");
        } else if (!next("FROM")) {
            write(",", false);
        }
    }

    private void word(String word) {
        if (tokens.is(at - 1, ".")) {
            name();
            return;
        }
        Refusals.check(tokens, at, afterOperand);
        if (outer.isEmpty() && !level.selecting && tokens.is(at - 1, ")")) {
            Refusals.checkNotWrite(tokens, at);
        }
        if (RESERVED.contains(word)) {
            level.selecting |= word.equals("SELECT");
            write(word, false);
        } else if (!anywhereKeyword(word) && !(afterOperand ? keywordAfterOperand(word) : keywordBeforeOperand(word))) {
            name();
        }
    }

    private boolean anywhereKeyword(String word) {
        if ((word.equals("GROUP") || word.equals("ORDER")) && skip("BY")) {
            if (level.paging) {
                throw tokens.unexpected(at - 1, "LIMIT and OFFSET come last.");
            }
            write(word + " BY", false);
        } else if (level.paging && (word.equals("ROW") || word.equals("ROWS") || word.equals("ONLY"))) {
            write(word, true);
        } else if (word.equals("AS")) {
            as();
        } else {
            return false;
        }
        return true;
    }

    private boolean keywordAfterOperand(String word) {
        switch (word) {
            case "ASC", "DESC" -> write(word, true);
            case "INNER", "CROSS", "NATURAL" -> write(word, true);
            case "IS" -> is();
            case "ISNULL" -> write("IS NULL", true);
            case "NOTNULL" -> write("IS NOT NULL", true);
            case "LIMIT", "OFFSET", "FETCH" -> paging(word);
            case "END" -> {
                return endCase();
            }
            default -> {
                return contextualKeyword(word);
            }
        }
        return true;
    }

    private boolean contextualKeyword(String word) {
        if (word.equals("NULLS") && (skip("FIRST") || skip("LAST"))) {
            write("NULLS " + tokens.upper(at), true);
        } else if (word.equals("WITHIN") && skip("GROUP")) {
            write("WITHIN GROUP", false);
        } else if (word.equals("FILTER") && tokens.is(at - 1, ")") && next("(")) {
            filter();
        } else if (word.equals("OVER") && tokens.is(at - 1, ")") && !next(",") && !next("FROM")) {
            if (!next("(")) {
                throw refuse("A named window", Refusals.WINDOWS);
            }
            write(word, false);
        } else if (word.equals("PERCENT") && level.paging) {
            throw percent();
        } else if ((word.equals("ESCAPE") && (tokens.kind(at + 1) == Tokens.Kind.TEXT || next("?")))
                || (word.equals("EXCLUDE") && tokens.is(at - 1, "*"))
                || (word.equals("FOR") && inside("SUBSTRING"))) {
            write(word, false);
        } else {
            return false;
        }
        return true;
    }

    private boolean keywordBeforeOperand(String word) {
        switch (word) {
            case "NULL" -> constant(new Syntax.Constant(at, Expr.Literal.NULL));
            case "TRUE" -> constant(new Syntax.Constant(at, Expr.Literal.TRUE));
            case "FALSE" -> constant(new Syntax.Constant(at, Expr.Literal.FALSE));
            case "CASE" -> {
                nest();
                level.openCases++;
                write(word, false);
            }
            case "ALL", "ANY", "SOME" -> {
                return quantifier(word);
            }
            case "INTERVAL" -> {
                return interval();
            }
            case "BOTH", "LEADING", "TRAILING" -> {
                return writeIf(inside("TRIM") && level.opening == at - 1, word);
            }
            default -> {
                return writeIf(next("(") && SPECIAL_CALLS.contains(word), word) || typedLiteral();
            }
        }
        return true;
    }

    private boolean quantifier(String word) {
        if (next("(") && COMPARISONS.contains(tokens.text(at - 1))) {
            write(word, false);
        } else if (!word.equals("ALL")) {
            return false;
        } else if (tokens.is(at - 1, "BY")) {
            constant(new Syntax.All(at));
        } else if (tokens.is(at - 1, "LIMIT")) {
            constant(new Syntax.Constant(at, Expr.Literal.NULL));
        } else {
            // ALL is the default of a select list and of an aggregate.
            return tokens.is(at - 1, "SELECT") || (tokens.is(at - 1, "(") && !next(")"));
        }
        return true;
    }

    private void as() {
        if (inside("CAST") || inside("TRY_CAST")) {
            type("AS");
            return;
        }
        write("AS", false);
        int materialized = next("NOT") ? at + 2 : at + 1;
        if (!level.selecting && tokens.is(materialized, "MATERIALIZED") && tokens.is(materialized + 1, "(")) {
            // A hint that changes no result.
            at = materialized;
        } else if (tokens.kind(at + 1) == Tokens.Kind.WORD) {
            out.reach(++at);
            name();
        }
    }

    private void is() {
        String not = skip("NOT") ? "IS NOT " : "IS ";
        if (skip("NULL") || skip("UNKNOWN")) {
            write(not + "NULL", true);
        } else if (skip("TRUE") || skip("FALSE")) {
            write(not + tokens.upper(at), true);
        } else if (skip("DISTINCT") && skip("FROM")) {
            write(not + "DISTINCT FROM", false);
        } else {
            throw tokens.unexpected(at + 1, "IS takes NULL, TRUE, FALSE or DISTINCT FROM. Compare values with =.");
        }
    }

    private void paging(String word) {
        level.paging = true;
        if (word.equals("FETCH") && !skip("FIRST") && !skip("NEXT")) {
            throw tokens.unexpected(at + 1, "Write FETCH FIRST n ROWS ONLY.");
        }
        write(word.equals("FETCH") ? "FETCH FIRST" : word, false);
    }

    private void filter() {
        if (tokens.is(lastClosed - 1, "GROUP")) {
            throw refuse("FILTER after WITHIN GROUP", "Put it after quantile_disc(x, f) or quantile_cont(x, f).");
        }
        out.write("FILTER");
        at++;
        open();
        writeIf(!next("WHERE"), "WHERE");
    }

    private boolean endCase() {
        if (level.openCases == 0) {
            return false;
        }
        level.openCases--;
        nesting--;
        write("END", true);
        return true;
    }

    private void type(String keyword) {
        TypeSpelling spelling = TypeSpelling.at(tokens, at + 1);
        if (spelling == null) {
            throw tokens.unexpected(at + 1, "Name a type, such as INTEGER, DECIMAL(9,2) or VARCHAR.");
        }
        write(keyword, true);
        out.writeType(at + 1, spelling.type());
        at = spelling.end() - 1;
    }

    private boolean typedLiteral() {
        TypeSpelling spelling = TypeSpelling.at(tokens, at);
        if (spelling == null || tokens.kind(spelling.end()) != Tokens.Kind.TEXT) {
            return false;
        } else if (tokens.text(at).length() == 1 && tokens.touchesPrevious(at + 1)) {
            if (!tokens.is(at, "N")) {
                throw refuse("A text with the prefix " + tokens.text(at), "Write the characters themselves.");
            }
            return true;
        }
        typedLiteral(spelling.type(), spelling.end());
        return true;
    }

    private void typedLiteral(Syntax.TypeName type, int text) {
        constant(new Syntax.Cast(at, Syntax.Constant.text(text, tokens.value(text)), type, false));
        at = text;
    }

    /** Writes an interval as a call whose argument is its amount. */
    private boolean interval() {
        int keyword = at;
        if (next("(")) {
            name();
            return true;
        }
        boolean signed =
                next("-") && tokens.kind(at + 2) == Tokens.Kind.NUMBER && Intervals.isUnit(tokens.text(at + 3));
        Tokens.Kind amount = tokens.kind(at + 1);
        if (!signed && amount != Tokens.Kind.TEXT && amount != Tokens.Kind.NUMBER && !next("?")) {
            return false;
        }
        out.writeName(keyword);
        out.write(signed ? "( -" : "(");
        at += signed ? 2 : 1;
        token();
        out.write(")");
        intervalUnit(keyword);
        return true;
    }

    private void intervalUnit(int keyword) {
        out.markInterval(keyword, Intervals.isUnit(tokens.text(at + 1)) ? tokens.text(++at) : "");
    }

    private void open() {
        enter();
        write("(", false);
    }

    private void close() {
        leave("(");
        write(")", true);
        if (tokens.is(lastClosed - 1, "INTERVAL")) {
            intervalUnit(lastClosed - 1);
        }
    }

    private void openEscape() {
        String type = ESCAPED_TYPES.get(tokens.upper(at + 1));
        if (type != null && tokens.kind(at + 2) == Tokens.Kind.TEXT && tokens.is(at + 3, "}")) {
            typedLiteral(new Syntax.TypeName(type, List.of()), at + 2);
            at++;
        } else if (next("FN")) {
            open();
            at++;
        } else if (next("ESCAPE") || next("LIMIT")) {
            enter();
        } else {
            throw tokens.unexpected(at + 1, "The JDBC escapes are d, t, ts, fn, escape and limit.");
        }
    }

    private void closeEscape() {
        leave("{");
        if (tokens.is(lastClosed + 1, "FN")) {
            write(")", true);
        }
    }

    private void enter() {
        nest();
        outer.push(level);
        level = new Level(at);
    }

    private void leave(String opening) {
        if (!tokens.is(level.opening, opening)) {
            throw tokens.unexpected(at, "Nothing is open that it could close.");
        } else if (level.openCases > 0) {
            throw tokens.unexpected(at, "A CASE lacks its END.");
        }
        nesting--;
        lastClosed = level.opening;
        level = outer.pop();
    }

    private void nest() {
        if (++nesting > Limits.NESTING) {
            throw Refusals.tooDeep(tokens, at);
        }
    }

    private void name() {
        out.writeName(at);
        afterOperand = true;
    }

    private void constant(Syntax constant) {
        requireOperandPlace();
        out.writeConstant(constant);
        afterOperand = true;
    }

    private void requireOperandPlace() {
        if (afterOperand) {
            throw tokens.unexpected(at, "A comma, an operator or a keyword is missing or misspelt before it.");
        }
    }

    private void write(String text, boolean endsOperand) {
        out.write(text);
        afterOperand = endsOperand;
    }

    private boolean writeIf(boolean condition, String keyword) {
        if (condition) {
            write(keyword, false);
        }
        return condition;
    }

    private boolean inside(String function) {
        return tokens.is(level.opening - 1, function);
    }

    private boolean next(String text) {
        return tokens.is(at + 1, text);
    }

    private boolean skip(String text) {
        boolean found = next(text);
        at += found ? 1 : 0;
        return found;
    }

    private Failure percent() {
        return refuse("A limit in PERCENT", "Use LIMIT with a number of rows.");
    }

    private Failure refuse(String what, String advice) {
        return Refusals.refuse(tokens, at, what, advice);
    }
}
