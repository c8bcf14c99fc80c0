package dev.leastwise.driver.sql.parser;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.sql.syntax.AggregateNames;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Some tokens, where they apply, and what becomes of them. The factories each make a row of {@link Phrases}.
 *
 * <p>A pattern lists tokens. If some are in brackets, as in {@code BY [ALL]}, only those are the phrase, and the others
 * must stand beside it. A word in lower case is a class of tokens; see {@link #fits}.
 *
 * @param start the index of the phrase's first token in the pattern
 * @param length how many tokens the phrase takes
 * @param text what is written for JSqlParser, or what a refusal calls the phrase. A {@code #} is written as a constant
 *     that stands for the phrase itself
 */
record Phrase(Place place, List<String> pattern, int start, int length, Effect effect, String text, String advice) {
    /** Where a phrase applies. {@link SkeletonWriter} tells which of these a token is at. */
    enum Place {
        ANYWHERE,
        BEFORE_OPERAND,
        AFTER_OPERAND,
        /** At the start of the query or of parentheses. */
        FIRST,
        BEFORE_SELECT,
        /** Where the verb of a statement that starts with WITH belongs. */
        AFTER_WITH,
        AFTER_WITHIN_GROUP,
        IN_PAGING,
        AFTER_OPERAND_IN_PAGING,
        AFTER_OPERAND_IN_CASE,
        AFTER_OPERAND_IN_SUBSTRING,
        AFTER_OPERAND_IN_CAST,
        IN_EXISTS,
        IN_FILTER,
        IN_TRIM,
        IN_FN_ESCAPE,
        /** In the parentheses of a window: anywhere, or at their start or after an operand. */
        IN_WINDOW,
        BETWEEN_PARTS_OF_WINDOW,
        /** Among the definitions of a WINDOW clause. */
        IN_WINDOWS,
        /** At the start of the text. Only {@link StatementParser} asks for this place and the next. */
        STATEMENT,
        /** Where a statement's query should start. */
        VERB
    }

    /** What a phrase does. An operand is expected after an accepted one, unless its effect ends an operand. */
    enum Effect {
        PLAIN,
        END_OPERAND,
        /** Parts two expressions. */
        SEPARATE,
        /** Nests without parentheses. */
        CHAIN,
        START_SELECT,
        START_PAGING,
        START_BRANCH,
        START_WINDOWS,
        END_WINDOWS,
        OPEN_WINDOW,
        START_CASE,
        END_CASE,
        OPEN,
        CLOSE,
        /** Makes a name of the word after it. */
        ALIAS,
        /** Takes the type after it. */
        TYPE,
        // These write a placeholder.
        NAME,
        SIGN,
        ALL_COLUMNS,
        NO_LIMIT,
        // These leave the tokens to later rows, unless a constant of that kind starts here.
        CONSTANT_LIST,
        CONSTANT_INTERVAL,
        CONSTANT_ESCAPE,
        // These fail: as not supported; with a syntax error at the phrase; with one at the token after it.
        REFUSE,
        MISPLACED,
        INCOMPLETE,
        /** Is incomplete, unless a refused phrase follows, as in NATURAL SEMI JOIN. */
        INCOMPLETE_JOIN,
        // These start a statement.
        QUERY,
        EXPLAIN,
        EXPLAIN_ANALYZE,
        DESCRIBE,
        SHOW_TABLES;

        boolean endsOperand() {
            return this == END_OPERAND || this == END_CASE || this == CLOSE;
        }
    }

    /** Phrases that are written as they stand. */
    static List<Phrase> accept(Place place, Effect effect, String... patterns) {
        return row(place, effect, null, "", patterns);
    }

    /** Phrases for which {@code text} is written. An empty text neither starts nor ends an operand. */
    static List<Phrase> write(String text, Place place, Effect effect, String... patterns) {
        return row(place, effect, text, "", patterns);
    }

    /** Phrases that are refused by their own words. */
    static List<Phrase> refuse(Place place, String advice, String... patterns) {
        return row(place, Effect.REFUSE, "", advice, patterns);
    }

    static List<Phrase> refuseAs(String what, Place place, String advice, String... patterns) {
        return row(place, Effect.REFUSE, what, advice, patterns);
    }

    /** Phrases that are syntax errors. */
    static List<Phrase> reject(Place place, Effect effect, String advice, String... patterns) {
        return row(place, effect, "", advice, patterns);
    }

    private static List<Phrase> row(
            Place place, Effect effect, @Nullable String text, String advice, String[] patterns) {
        List<Phrase> row = new ArrayList<>();
        for (String pattern : patterns) {
            String[] words = pattern.split(" ", -1);
            int start = 0;
            int end = words.length;
            for (int i = 0; i < words.length; i++) {
                if (words[i].length() > 1 && words[i].startsWith("[")) {
                    words[i] = words[i].substring(1);
                    start = i;
                }
                if (words[i].endsWith("]")) {
                    words[i] = words[i].substring(0, words[i].length() - 1);
                    end = i + 1;
                }
            }
            List<String> tokens = List.of(words);
            String written = text != null ? text : String.join(" ", tokens.subList(start, end));
            row.add(new Phrase(place, tokens, start, end - start, effect, written, advice));
        }
        return row;
    }

    /** Returns whether the pattern fits, given that the phrase's first token is the one at {@code at}. */
    boolean matches(Tokens tokens, int at) {
        for (int i = 0; i < pattern.size(); i++) {
            if (i != start && !fits(pattern.get(i), tokens, at - start + i)) {
                return false;
            }
        }
        return true;
    }

    private static boolean fits(String word, Tokens tokens, int at) {
        return switch (word) {
            case "token" -> true;
            case "nothing" -> tokens.kind(at) == Tokens.Kind.NONE;
            case "number" -> tokens.kind(at) == Tokens.Kind.NUMBER;
            case "constant" -> tokens.isConstant(at);
            case "comparison" ->
                List.of("=", "==", "<>", "!=", "<", "<=", ">", ">=").contains(tokens.text(at));
            case "combined" ->
                tokens.is(at, "(")
                        && List.of("UNION", "INTERSECT", "EXCEPT").contains(tokens.upper(tokens.closing(at) + 1));
            case "aggregate" -> AggregateNames.isAggregate(Names.fold(tokens.text(at)));
            default -> tokens.is(at, word);
        };
    }

    /** Returns the failure for a phrase that is not accepted. */
    Failure failure(Tokens tokens, int at) {
        if (effect != Effect.REFUSE) {
            return tokens.unexpected(effect == Effect.MISPLACED ? at : at + length, advice);
        }
        String words = String.join(" ", pattern).replaceAll("[^A-Z_]+", " ").strip();
        String ownName = words.isEmpty() ? "The operator " + tokens.text(at) : words;
        return tokens.refuse(at, text.isEmpty() ? ownName : text, advice);
    }
}
