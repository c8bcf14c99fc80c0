package dev.leastwise.driver.sql.parser;

import static dev.leastwise.driver.sql.parser.Phrase.Effect.END_OPERAND;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.END_WINDOWS;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.OPEN_WINDOW;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.SEPARATE;
import static dev.leastwise.driver.sql.parser.Phrase.Effect.START_WINDOWS;
import static dev.leastwise.driver.sql.parser.Phrase.Place.AFTER_OPERAND;
import static dev.leastwise.driver.sql.parser.Phrase.Place.BETWEEN_PARTS_OF_WINDOW;
import static dev.leastwise.driver.sql.parser.Phrase.Place.IN_WINDOW;
import static dev.leastwise.driver.sql.parser.Phrase.Place.IN_WINDOWS;
import static dev.leastwise.driver.sql.parser.Phrase.write;

import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.plan.Frame;
import dev.leastwise.driver.sql.syntax.QuerySyntax;
import dev.leastwise.driver.sql.syntax.Syntax;
import dev.leastwise.driver.sql.syntax.WindowSyntax;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import net.sf.jsqlparser.expression.AnalyticExpression;
import org.jspecify.annotations.Nullable;

/**
 * Reads windows. JSqlParser knows none that starts from another, no PARTITION BY that starts with a parenthesis, and no
 * QUALIFY after WINDOW. So it gets each window as one list of sort keys, with its keywords among them as constants, and a
 * WINDOW clause as the start of QUALIFY: {@code QUALIFY <WINDOW> OR w() OVER (…) OR <QUALIFY> OR condition}.
 */
final class WindowReader {
    static final List<List<Phrase>> PHRASES = List.of(
            write("OVER ( )", AFTER_OPERAND, END_OPERAND, ") [OVER ( )]", "NULLS [OVER ( )]"),
            write("OVER ( ORDER BY", AFTER_OPERAND, OPEN_WINDOW, ") [OVER (]", "NULLS [OVER (]"),
            write(", # ,", BETWEEN_PARTS_OF_WINDOW, SEPARATE, "PARTITION BY", "ORDER BY", "ROWS", "RANGE", "GROUPS"),
            write("# ,", IN_WINDOW, SEPARATE, "ROWS [BETWEEN]", "RANGE [BETWEEN]", "GROUPS [BETWEEN]"),
            write(", # ,", IN_WINDOW, SEPARATE, "PRECEDING [AND]", "FOLLOWING [AND]", "CURRENT ROW [AND]"),
            write("#", IN_WINDOW, END_OPERAND, "CURRENT ROW", "[UNBOUNDED] PRECEDING", "[UNBOUNDED] FOLLOWING"),
            write(", #", BETWEEN_PARTS_OF_WINDOW, END_OPERAND, "PRECEDING", "FOLLOWING"),
            write(", #", BETWEEN_PARTS_OF_WINDOW, END_OPERAND, "EXCLUDE CURRENT ROW", "EXCLUDE NO OTHERS"),
            write(", #", BETWEEN_PARTS_OF_WINDOW, END_OPERAND, "EXCLUDE GROUP", "EXCLUDE TIES"),
            write("QUALIFY # OR", AFTER_OPERAND, START_WINDOWS, "[WINDOW] token AS ("),
            write("( ) OVER ( )", IN_WINDOWS, END_OPERAND, "AS ( )"),
            write("( ) OVER ( ORDER BY", IN_WINDOWS, OPEN_WINDOW, "AS ("),
            write("OR", IN_WINDOWS, SEPARATE, "[,] token AS ("),
            write("OR # OR", IN_WINDOWS, END_WINDOWS, ") [QUALIFY]"));

    private static final String FORM =
            "A window is [name] [PARTITION BY ...] [ORDER BY ...] [ROWS BETWEEN n PRECEDING AND CURRENT ROW].";

    private final Tokens tokens;
    private final List<Syntax.SortKey> parts;
    private int next;

    /** The WINDOW and QUALIFY clauses of a SELECT. */
    record Clauses(
            List<QuerySyntax.NamedWindow> windows, @Nullable Syntax qualify) {}

    private WindowReader(Tokens tokens, List<Syntax.SortKey> parts) {
        this.tokens = tokens;
        this.parts = parts;
    }

    /** Reads what follows the OVER of a call. */
    static WindowSyntax read(Skeleton skeleton, ExprReader exprs, AnalyticExpression call) {
        int at = skeleton.firstUnread();
        List<Syntax.SortKey> parts = exprs.sortKeys(call.getOrderByElements());
        if (call.getWindowName() != null) {
            Syntax name = new Syntax.Name(at, "", skeleton.tokens().value(skeleton.read(call.getWindowName())));
            parts = List.of(new Syntax.SortKey(name, false, false));
        }
        return new WindowReader(skeleton.tokens(), parts).window(at);
    }

    /** Takes apart what JSqlParser has read as QUALIFY. */
    static Clauses clauses(Tokens tokens, @Nullable Syntax written) {
        if (!(written instanceof Syntax.Junction list && list.operands().get(0) instanceof Syntax.Keyword)) {
            return new Clauses(List.of(), written);
        }
        List<Syntax> parts = list.operands();
        List<QuerySyntax.NamedWindow> windows = new ArrayList<>();
        int next = 1;
        for (; next < parts.size() && !(parts.get(next) instanceof Syntax.Keyword); next++) {
            if (!(parts.get(next) instanceof Syntax.Windowed definition)) {
                throw tokens.unexpected(parts.get(next).at(), "Write WINDOW name AS (...).");
            }
            windows.add(new QuerySyntax.NamedWindow(definition.call().function(), definition.window()));
        }
        Syntax qualify = next == parts.size()
                ? null
                : new Syntax.Junction(parts.get(next).at(), false, parts.subList(next + 1, parts.size()));
        return new Clauses(List.copyOf(windows), qualify);
    }

    private WindowSyntax window(int at) {
        String base = "";
        if (!parts.isEmpty()
                && parts.get(0).expr() instanceof Syntax.Name name
                && name.qualifier().isEmpty()) {
            base = name.name();
            Syntax unused = value();
        }
        List<Syntax> partition = new ArrayList<>();
        for (boolean more = take("PARTITION BY"); more; more = atValue()) {
            partition.add(value());
        }
        List<Syntax.SortKey> order = new ArrayList<>();
        for (boolean more = take("ORDER BY"); more; more = atValue()) {
            require(atValue());
            order.add(parts.get(next++));
        }
        Frame.Unit unit = takeOneOf("", Frame.Unit.values());
        boolean between = unit != null && take("BETWEEN");
        WindowSyntax.Edge start = unit == null ? WindowSyntax.Edge.CURRENT : edge();
        require(!between || take("AND"));
        WindowSyntax.Edge end = between ? edge() : WindowSyntax.Edge.CURRENT;
        Frame.Exclusion exclusion = unit == null ? null : takeOneOf("EXCLUDE ", Frame.Exclusion.values());
        require(next == parts.size());
        if (start.direction() > end.direction()
                || (start.direction() > 0 && start.offset() == null)
                || (end.direction() < 0 && end.offset() == null)) {
            throw tokens.failure(
                    at,
                    SqlState.SYNTAX,
                    "Syntax error: this frame ends before it starts. Write the earlier end first, with BETWEEN.");
        }
        return new WindowSyntax(
                at,
                base,
                List.copyOf(partition),
                List.copyOf(order),
                unit,
                start,
                end,
                Objects.requireNonNullElse(exclusion, Frame.Exclusion.NO_OTHERS));
    }

    private WindowSyntax.Edge edge() {
        if (take("CURRENT ROW")) {
            return WindowSyntax.Edge.CURRENT;
        }
        Syntax offset = take("UNBOUNDED") ? null : value();
        boolean preceding = take("PRECEDING");
        require(preceding || take("FOLLOWING"));
        return new WindowSyntax.Edge(preceding ? -1 : 1, offset);
    }

    private <T extends Enum<T>> @Nullable T takeOneOf(String prefix, T[] choices) {
        for (T choice : choices) {
            if (take(prefix + choice.name().replace('_', ' '))) {
                return choice;
            }
        }
        return null;
    }

    private boolean take(String words) {
        boolean found = next < parts.size()
                && parts.get(next).expr() instanceof Syntax.Keyword keyword
                && keyword.words().equals(words);
        if (found) {
            Syntax unused = undirected();
        }
        return found;
    }

    private boolean atValue() {
        return next < parts.size() && !(parts.get(next).expr() instanceof Syntax.Keyword);
    }

    private Syntax value() {
        require(atValue());
        return undirected();
    }

    private Syntax undirected() {
        require(!parts.get(next).descending() && !parts.get(next).nullsFirst());
        return parts.get(next++).expr();
    }

    private void require(boolean holds) {
        if (!holds) {
            throw tokens.unexpected(
                    parts.get(Math.min(next, parts.size() - 1)).expr().at(), FORM);
        }
    }
}
