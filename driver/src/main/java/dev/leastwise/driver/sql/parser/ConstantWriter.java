package dev.leastwise.driver.sql.parser;

import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.sql.syntax.IntervalUnit;
import dev.leastwise.driver.sql.syntax.Syntax;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Writes the constants of a query into its {@link Skeleton}, among them those of several tokens. A method that is
 * given the first token returns the last one that it took, or {@link #NO_MATCH}.
 */
final class ConstantWriter {
    static final int NO_MATCH = -1;

    private static final Map<String, String> ESCAPED_TYPES = Map.of("D", "DATE", "T", "TIME", "TS", "TIMESTAMP");

    private final Tokens tokens;
    private final Skeleton out;
    private int parameters;

    ConstantWriter(Skeleton out) {
        this.tokens = out.tokens();
        this.out = out;
    }

    int parameterCount() {
        return parameters;
    }

    /** Writes a constant of one token. */
    int simple(int at) {
        if (tokens.kind(at) == Tokens.Kind.TEXT) {
            out.writeText(at);
        } else {
            out.writeConstant(read(at));
        }
        return at;
    }

    /** Writes {@code (1, 2, 3)} after IN as one placeholder. Long texts are mostly this. */
    int list(int opening) {
        int last = opening + 1;
        while (tokens.isConstant(last) && tokens.is(last + 1, ",")) {
            last += 2;
        }
        if (!tokens.isConstant(last) || !tokens.is(last + 1, ")")) {
            return NO_MATCH;
        }
        List<Syntax> values = new ArrayList<>();
        for (int at = opening + 1; at <= last; at += 2) {
            values.add(read(at));
        }
        out.write("(");
        out.writeConstant(new Syntax.ValueList(opening, List.copyOf(values)));
        out.write(")");
        return last + 1;
    }

    /** Writes a text with its type before it, such as {@code DATE '2024-01-31'}. */
    int typed(int at) {
        TypeSpelling spelling = TypeSpelling.at(tokens, at);
        if (spelling == null || tokens.kind(spelling.end()) != Tokens.Kind.TEXT) {
            return NO_MATCH;
        } else if (tokens.text(at).length() > 1 || !tokens.touchesPrevious(at + 1)) {
            out.writeConstant(new Syntax.TypedText(at, tokens.value(spelling.end()), spelling.type()));
            return spelling.end();
        } else if (tokens.is(at, "N")) {
            return simple(at + 1);
        }
        throw tokens.refuse(at, "A text with the prefix " + tokens.text(at), "Write the characters themselves.");
    }

    /** Writes JDBC's {@code {d '2024-01-31'}} and its kin. */
    int escaped(int brace) {
        String type = ESCAPED_TYPES.get(tokens.upper(brace + 1));
        if (type == null || tokens.kind(brace + 2) != Tokens.Kind.TEXT || !tokens.is(brace + 3, "}")) {
            return NO_MATCH;
        }
        out.writeConstant(new Syntax.TypedText(brace, tokens.value(brace + 2), new Syntax.TypeName(type, List.of())));
        return brace + 3;
    }

    /** Writes an INTERVAL with a constant amount as a call. */
    int interval(int keyword) {
        boolean negative = tokens.is(keyword + 1, "-") && IntervalUnit.isUnit(tokens.text(keyword + 3));
        int amount = negative ? keyword + 2 : keyword + 1;
        if (!tokens.isConstant(amount)) {
            return NO_MATCH;
        }
        out.writeName(keyword);
        out.write(negative ? "( -" : "(");
        out.writeConstant(read(amount));
        out.write(")");
        return intervalUnit(keyword, amount);
    }

    /** Takes the unit of an INTERVAL, if one follows the last token of its amount. */
    int intervalUnit(int keyword, int amountEnd) {
        boolean given = IntervalUnit.isUnit(tokens.text(amountEnd + 1));
        out.markInterval(keyword, given ? tokens.text(amountEnd + 1) : "");
        return given ? amountEnd + 1 : amountEnd;
    }

    private Syntax read(int at) {
        return switch (tokens.kind(at)) {
            case NUMBER -> new Syntax.Numeral(at);
            case TEXT -> Syntax.Constant.text(at, tokens.value(at));
            case WORD ->
                new Syntax.Constant(
                        at,
                        tokens.is(at, "NULL")
                                ? Expr.Literal.NULL
                                : tokens.is(at, "TRUE") ? Expr.Literal.TRUE : Expr.Literal.FALSE);
            default -> new Syntax.Parameter(at, parameters++);
        };
    }
}
