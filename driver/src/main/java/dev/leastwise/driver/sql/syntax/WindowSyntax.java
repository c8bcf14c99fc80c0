package dev.leastwise.driver.sql.syntax;

import dev.leastwise.driver.plan.Frame;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A window as it is written.
 *
 * @param base the name of the window that it starts from, or empty
 * @param unit null if it names no frame, and then the edges mean nothing
 */
public record WindowSyntax(
        int at,
        String base,
        List<Syntax> partition,
        List<Syntax.SortKey> order,
        Frame.@Nullable Unit unit,
        Edge start,
        Edge end,
        Frame.Exclusion exclusion) {
    /** One end of a frame, as in {@link Frame.Edge}. */
    public record Edge(int direction, @Nullable Syntax offset) {
        public static final Edge CURRENT = new Edge(0, null);
    }
}
