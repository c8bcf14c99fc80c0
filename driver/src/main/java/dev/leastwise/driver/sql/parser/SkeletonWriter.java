package dev.leastwise.driver.sql.parser;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.sql.syntax.AggregateNames;
import dev.leastwise.driver.sql.syntax.Syntax;
import java.util.Set;

/**
 * Turns the tokens of a query into its {@link Skeleton}. Most words are keywords only after an operand, so a column
 * may be called {@code end}, {@code offset} or {@code year}. A word or symbol not listed here never reaches JSqlParser.
 */
final class SkeletonWriter {
    private static final Set<String> INFIXES =
            Set.of("FROM", "WHERE", "HAVING", "AND", "OR", "ON", "USING", "JOIN", "THEN", "ELSE");
    private static final Set<String> SPECIAL_CALLS =
            Set.of("CAST", "TRY_CAST", "EXTRACT", "TRIM", "SUBSTRING", "POSITION");
    private static final Set<String> COMPARISONS = Set.of("=", "==", "<>", "!=", "<", "<=", ">", ">=");

    /** JSqlParser takes quadratic time over the parts of a name. */
    private static final int MOST_NAME_PARTS = 8;

    private final Tokens tokens;
    private final Skeleton out;
    private final ConstantWriter constants;
    private final Nesting nesting;
    private boolean afterOperand;
    private int at;

    /** Writes the query that starts at token {@code from}. */
    SkeletonWriter(Tokens tokens, int from) {
        this.tokens = tokens;
        this.out = new Skeleton(tokens);
        this.constants = new ConstantWriter(out);
        this.nesting = new Nesting(tokens, from);
        for (at = from; at < tokens.count(); at++) {
            out.reach(at);
            token();
        }
        out.reach(tokens.count());
        nesting.finish();
        requireOperandBefore();
    }

    Skeleton skeleton() {
        return out;
    }

    int parameterCount() {
        return constants.parameterCount();
    }

    private void token() {
        Tokens.Kind kind = tokens.kind(at);
        if (kind == Tokens.Kind.QUOTED_NAME || (kind == Tokens.Kind.WORD && previous("."))) {
            name();
        } else if (constants.isSimple(at)) {
            requireNoOperandBefore();
            took(constants.simple(at));
        } else {
            Refusals.check(tokens, at, afterOperand);
            if (kind == Tokens.Kind.WORD) {
                word(tokens.upper(at));
            } else {
                symbol(tokens.text(at));
            }
        }
    }

    private void symbol(String symbol) {
        switch (symbol) {
            case "(" -> open();
            case ")" -> close();
            case "{" -> openEscape();
            case "}" -> closeEscape();
            case "*" -> write("*", !afterOperand);
            case "," -> comma();
            case "." -> dot();
            case "::" -> type("::");
            case "==" -> write("=", false);
            case "//" -> write("DIV", false);
            case "**" -> write("^", false);
            case "%" -> {
                if (paging() && (at + 1 == tokens.count() || next(")") || next("OFFSET"))) {
                    throw percent();
                }
                write(symbol, false);
            }
            case "+", "-", "/", "^", "||", "=", "<>", "!=", "<", "<=", ">", ">=" -> write(symbol, false);
            case ";" -> throw refuse("More than one statement", "Run them one at a time.");
            case "[" -> throw refuse("A list or a name in square brackets", "Put a name in double quotes.");
            case ":", "$", "@" -> throw refuse("A named or numbered parameter", "Write ? for each parameter.");
            case "&", "|", "~", "!", "<<", ">>", "->", "=>" ->
                throw refuse("The operator " + symbol, "Use arithmetic, AND, OR, NOT, LIKE or a function.");
            default -> throw tokens.unexpected(at, "");
        }
    }

    private void comma() {
        if (paging()) {
            throw refuse("LIMIT with a comma", "Write LIMIT n OFFSET k.");
        }
        requireOperandBefore();
        nesting.endChain();
        writeIf(!next("FROM"), ",");
    }

    private void dot() {
        int parts = 2;
        while (tokens.is(at - 2 * (parts - 1), ".")) {
            parts++;
        }
        if (!afterOperand || parts > MOST_NAME_PARTS) {
            throw tokens.unexpected(at, "Put a name with dots in double quotes.");
        }
        write(".", false);
    }

    private void word(String word) {
        if (nesting.isOutermost() && !nesting.level().selecting && previous(")")) {
            Refusals.checkNotWrite(tokens, at);
        }
        if (INFIXES.contains(word)) {
            infix(word);
        } else if (!keyword(word) && !(afterOperand ? keywordAfterOperand(word) : keywordBeforeOperand(word))) {
            name();
        }
    }

    private void infix(String word) {
        boolean optionalOperand = nesting.inside("FILTER") || (word.equals("FROM") && nesting.inside("TRIM"));
        if (word.equals("FROM") && nesting.level().opening == at - 1 && !optionalOperand) {
            nesting.level().selecting = true;
            out.write("SELECT *");
        } else if (!optionalOperand) {
            requireOperandBefore();
        }
        nesting.endChain();
        write(word, false);
    }

    private boolean keyword(String word) {
        switch (word) {
            case "SELECT" -> nesting.level().selecting = true;
            case "NOT" -> nesting.chain(at);
            case "WITH", "DISTINCT", "WHEN", "IN", "BETWEEN", "LIKE", "ILIKE" -> {}
            case "AS" -> {
                as();
                return true;
            }
            case "GROUP", "ORDER" -> {
                if (paging() && next("BY")) {
                    throw tokens.unexpected(at, "LIMIT and OFFSET come last.");
                }
                return writeIf(skip("BY"), word + " BY");
            }
            case "ROW", "ROWS", "ONLY" -> {
                return writeIf(paging(), word) && took(at);
            }
            default -> {
                return false;
            }
        }
        write(word, false);
        return true;
    }

    private boolean keywordAfterOperand(String word) {
        switch (word) {
            case "ASC", "DESC" -> write(word, true);
            case "INNER", "CROSS", "NATURAL" -> join(word);
            case "IS" -> is();
            case "ISNULL" -> write("IS NULL", true);
            case "NOTNULL" -> write("IS NOT NULL", true);
            case "LIMIT", "OFFSET", "FETCH" -> startPaging(word);
            default -> {
                return contextualKeyword(word);
            }
        }
        return true;
    }

    private boolean contextualKeyword(String word) {
        if (word.equals("END") && nesting.leaveCase()) {
            write(word, true);
        } else if (word.equals("NULLS") && (skip("FIRST") || skip("LAST"))) {
            write("NULLS " + tokens.upper(at), true);
        } else if (word.equals("WITHIN") && skip("GROUP")) {
            write("WITHIN GROUP", false);
        } else if (word.equals("FILTER") && previous(")") && next("(")) {
            filter();
        } else if (word.equals("OVER") && previous(")") && !next(",") && !next("FROM")) {
            if (!next("(")) {
                throw refuse("A named window", Syntax.RowNumber.ADVICE);
            }
            write(word, false);
        } else if (word.equals("PERCENT") && paging()) {
            throw percent();
        } else {
            return writeIf(
                    (word.equals("ESCAPE") && constants.isSimple(at + 1))
                            || (word.equals("EXCLUDE") && previous("*"))
                            || (word.equals("FOR") && nesting.inside("SUBSTRING")),
                    word);
        }
        return true;
    }

    private boolean keywordBeforeOperand(String word) {
        return switch (word) {
            case "CASE" -> {
                nesting.enterCase(at);
                yield writeIf(true, word);
            }
            // JSqlParser compares an EXISTS only in parentheses.
            case "EXISTS" -> writeIf(next("("), "( EXISTS");
            case "ALL", "ANY", "SOME" -> writeIf(next("(") && COMPARISONS.contains(tokens.text(at - 1)), word) || all();
            case "INTERVAL" -> took(constants.interval(at));
            case "BOTH", "LEADING", "TRAILING" -> writeIf(nesting.inside("TRIM") && previous("("), word);
            default -> writeIf(next("(") && SPECIAL_CALLS.contains(word), word) || took(constants.typed(at));
        };
    }

    private boolean all() {
        if (!tokens.is(at, "ALL")) {
            return false;
        } else if (previous("BY") || previous("LIMIT")) {
            out.writeConstant(previous("BY") ? new Syntax.All(at) : new Syntax.Constant(at, Expr.Literal.NULL));
            return took(at);
        }
        // ALL is the default of a select list and of an aggregate.
        return previous("SELECT")
                || (previous("(") && !next(")") && AggregateNames.isAggregate(Names.fold(tokens.text(at - 2))));
    }

    private void as() {
        requireOperandBefore();
        if (inCast()) {
            type(") AS");
            return;
        }
        write("AS", false);
        int hint = next("NOT") ? at + 2 : at + 1;
        if (!nesting.level().selecting && tokens.is(hint, "MATERIALIZED") && tokens.is(hint + 1, "(")) {
            at = hint;
        } else if (tokens.kind(at + 1) == Tokens.Kind.WORD) {
            out.reach(++at);
            name();
        }
    }

    /** INNER is left out, since JSqlParser forgets a NATURAL that stands before it. */
    private void join(String kind) {
        if (kind.equals("NATURAL") && next("INNER")) {
            at++;
        }
        if (!skip("JOIN")) {
            Refusals.check(tokens, at + 1, true);
            throw tokens.unexpected(at + 1, "JOIN must follow " + kind + ".");
        }
        write(kind.equals("INNER") ? "JOIN" : kind + " JOIN", false);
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

    private void startPaging(String word) {
        nesting.level().paging = true;
        if (word.equals("FETCH") && !skip("FIRST") && !skip("NEXT")) {
            throw tokens.unexpected(at + 1, "Write FETCH FIRST n ROWS ONLY.");
        }
        write(word.equals("FETCH") ? "FETCH FIRST" : word, false);
    }

    private void filter() {
        if (tokens.is(nesting.lastClosed() - 1, "GROUP")) {
            throw refuse("FILTER after WITHIN GROUP", "Put it after quantile_disc(x, f) or quantile_cont(x, f).");
        }
        nesting.enter(++at);
        write(next("WHERE") ? "FILTER (" : "FILTER ( WHERE", false);
    }

    private void type(String keyword) {
        TypeSpelling spelling = TypeSpelling.at(tokens, at + 1);
        if (spelling == null) {
            throw tokens.unexpected(at + 1, "Name a type, such as INTEGER, DECIMAL(9,2) or VARCHAR.");
        }
        nesting.chain(at);
        out.write(keyword);
        out.writeType(at + 1, spelling.type());
        took(spelling.end() - 1);
    }

    private void open() {
        if (!previous("IN") || nesting.inside("POSITION") || !took(constants.list(at))) {
            nesting.enter(at);
            // JSqlParser casts a condition only in parentheses.
            write(inCast() ? "( (" : "(", false);
        }
    }

    private void close() {
        if (!previous("(")) {
            requireOperandBefore();
        }
        nesting.leave(at, "(");
        int before = nesting.lastClosed() - 1;
        write(tokens.is(before, "EXISTS") ? ") )" : ")", true);
        if (tokens.is(before, "INTERVAL")) {
            took(constants.intervalUnit(before, at));
        }
    }

    private void openEscape() {
        if (next("FN") || next("ESCAPE") || next("LIMIT")) {
            nesting.enter(at);
            writeIf(skip("FN"), "(");
        } else if (!took(constants.escaped(at))) {
            throw tokens.unexpected(at + 1, "The JDBC escapes are d, t, ts, fn, escape and limit.");
        }
    }

    private void closeEscape() {
        requireOperandBefore();
        nesting.leave(at, "{");
        if (tokens.is(nesting.lastClosed() + 1, "FN")) {
            write(")", true);
        }
    }

    private void name() {
        out.writeName(at);
        afterOperand = true;
    }

    /** Moves to the last token of an operand that has been written, if there is one. */
    private boolean took(int last) {
        if (last == ConstantWriter.NO_MATCH) {
            return false;
        }
        at = last;
        afterOperand = true;
        return true;
    }

    private void requireOperandBefore() {
        if (!afterOperand) {
            throw tokens.unexpected(at, "A name or a value is missing.");
        }
    }

    private void requireNoOperandBefore() {
        if (afterOperand) {
            throw Grammar.unexpected(tokens, at);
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

    private boolean inCast() {
        return nesting.inside("CAST") || nesting.inside("TRY_CAST");
    }

    private boolean paging() {
        return nesting.level().paging;
    }

    private boolean previous(String text) {
        return tokens.is(at - 1, text);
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
        return tokens.refuse(at, what, advice);
    }
}
