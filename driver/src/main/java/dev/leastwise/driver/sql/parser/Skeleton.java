package dev.leastwise.driver.sql.parser;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.sql.syntax.Syntax;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A query as JSqlParser gets it: one line of keywords and symbols from a short list, in which every name is {@code n7},
 * every text {@code '7'} and every other constant {@code 7}, by the index of its token.
 *
 * <p>So JSqlParser's own ideas of quoting, comments, reserved words and statement ends never apply, and it cannot meet
 * a clause of another dialect. Each placeholder must be read back from its tree, which shows that no part was dropped.
 */
final class Skeleton {
    private final Tokens tokens;
    private final StringBuilder text = new StringBuilder();
    private final int[] offsets;
    private final BitSet unread = new BitSet();
    private final Map<Integer, Syntax> constants = new HashMap<>();
    private final Map<Integer, Syntax.TypeName> types = new HashMap<>();
    private final Map<Integer, String> intervalUnits = new HashMap<>();
    private int reached;

    Skeleton(Tokens tokens) {
        this.tokens = tokens;
        this.offsets = new int[tokens.count() + 1];
    }

    /** Notes that what is written next stands for a token. */
    void reach(int token) {
        while (reached <= token) {
            offsets[reached++] = text.length();
        }
    }

    void write(String keywords) {
        text.append(keywords).append(' ');
    }

    void writeName(int token) {
        unread.set(token);
        text.append('n').append(token).append(' ');
    }

    /** Writes a text, which may turn out to be the name of a table or an alias. */
    void writeText(int token) {
        unread.set(token);
        text.append('\'').append(token).append("' ");
    }

    void writeConstant(Syntax constant) {
        unread.set(constant.at());
        constants.put(constant.at(), constant);
        text.append(constant.at()).append(' ');
    }

    void writeType(int token, Syntax.TypeName type) {
        types.put(token, type);
        writeName(token);
    }

    /** Notes that the function written for a token is an INTERVAL. */
    void markInterval(int token, String unit) {
        intervalUnits.put(token, unit);
    }

    String text() {
        return text.toString();
    }

    Tokens tokens() {
        return tokens;
    }

    /** Returns the token that a column of the text, counted from 1, stands for. */
    int tokenAt(int column) {
        int low = 0;
        int high = reached - 1;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (offsets[middle] < column) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    /** Reads a placeholder back, and returns its token. */
    int read(String placeholder) {
        int token = 0;
        boolean found = false;
        for (int i = 0; i < placeholder.length(); i++) {
            char c = placeholder.charAt(i);
            if (c >= '0' && c <= '9') {
                token = 10 * token + c - '0';
                found = true;
            } else if (c != 'n' && c != '\'') {
                found = false;
                break;
            }
        }
        if (!found) {
            throw misplaced(placeholder);
        }
        unread.clear(token);
        return token;
    }

    Syntax constant(String placeholder) {
        int token = read(placeholder);
        Syntax constant = constants.get(token);
        return constant != null ? constant : Syntax.Constant.text(token, tokens.value(token));
    }

    Syntax.TypeName type(String placeholder) {
        int token = read(placeholder);
        Syntax.TypeName type = types.get(token);
        if (type == null) {
            throw tokens.unexpected(token, "Name a type.");
        }
        return type;
    }

    @Nullable
    String intervalUnit(int token) {
        return intervalUnits.get(token);
    }

    /** Returns the first token with a placeholder that has not been read, or the end. */
    int firstUnread() {
        return unread.isEmpty() ? tokens.count() : unread.nextSetBit(0);
    }

    /** JSqlParser takes many a keyword for a name. Its place is lost, so blame the use nearest to the reading. */
    private Failure misplaced(String keyword) {
        int near = firstUnread();
        for (int distance = 0; distance <= tokens.count(); distance++) {
            for (int token : new int[] {near - distance, near + distance}) {
                if (tokens.is(token, keyword)) {
                    return tokens.unexpected(token, "If it is a name, put it in double quotes.");
                }
            }
        }
        return tokens.unexpected(near, "");
    }
}
