package dev.leastwise.driver.query;

import java.util.Collection;

/** Writes expressions as SQL, for messages and EXPLAIN. */
public final class ExprText {
    private ExprText() {}

    /** Returns {@code expr} in the user's own names, such as {@code LEAST(a.x, b.y)}, without implicit casts. */
    public static String of(Expr expr, Collection<Source> sources) {
        throw new UnsupportedOperationException();
    }
}
