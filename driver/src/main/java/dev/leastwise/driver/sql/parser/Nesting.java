package dev.leastwise.driver.sql.parser;

import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.SqlState;
import java.util.ArrayDeque;
import java.util.Deque;

/** Follows the parentheses, braces and CASEs of a query, and enforces the limits that keep a parser's stack small. */
final class Nesting {
    /** What is known inside one pair of parentheses or braces. */
    static final class Level {
        /** The token that opened it. */
        final int opening;
        /** Whether a SELECT has begun. */
        boolean selecting;
        /** Whether LIMIT, OFFSET or FETCH has begun. */
        boolean paging;

        /** Whether these are the parentheses of a window. */
        boolean window;

        /** Whether a WINDOW clause has begun, and nothing has ended it. */
        boolean windows;

        private int openCases;
        private int chained;

        private Level(int opening) {
            this.opening = opening;
        }
    }

    private final Tokens tokens;
    private final Deque<Level> outer = new ArrayDeque<>();
    private Level level;
    private int depth;
    private int lastClosed = -1;

    Nesting(Tokens tokens, int from) {
        this.tokens = tokens;
        this.level = new Level(from - 1);
    }

    Level level() {
        return level;
    }

    boolean isOutermost() {
        return outer.isEmpty();
    }

    /** Returns whether the innermost parentheses follow that word. */
    boolean inside(String word) {
        return tokens.is(level.opening - 1, word);
    }

    /** Returns the token that opened what was closed last. */
    int lastClosed() {
        return lastClosed;
    }

    void enter(int at) {
        deepen(at);
        outer.push(level);
        level = new Level(at);
    }

    void leave(int at, String opening) {
        if (outer.isEmpty() || !tokens.is(level.opening, opening)) {
            throw tokens.unexpected(at, "Nothing is open that it could close.");
        }
        requireNoCase(at);
        depth--;
        lastClosed = level.opening;
        level = outer.pop();
    }

    void enterCase(int at) {
        deepen(at);
        level.openCases++;
    }

    boolean insideCase() {
        return level.openCases > 0;
    }

    void leaveCase() {
        level.openCases--;
        depth--;
    }

    /** Counts a NOT, a sign or a {@code ::}, which nest without parentheses. */
    void chain(int at) {
        if (++level.chained > Limits.DEEPEST_EXPRESSION) {
            throw tokens.tooDeep(at);
        }
    }

    void endChain() {
        level.chained = 0;
    }

    void finish() {
        if (!outer.isEmpty()) {
            throw tokens.failure(
                    level.opening,
                    SqlState.SYNTAX,
                    "Syntax error: this " + tokens.text(level.opening) + " is never closed.");
        }
        requireNoCase(tokens.count());
    }

    private void requireNoCase(int at) {
        if (insideCase()) {
            throw tokens.unexpected(at, "A CASE lacks its END.");
        }
    }

    private void deepen(int at) {
        if (++depth > Limits.NESTING) {
            throw tokens.tooDeep(at);
        }
    }
}
