package dev.leastwise.driver.session;

import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.execution.PhysicalPlanner;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Findings;
import dev.leastwise.driver.execution.context.Note;
import dev.leastwise.driver.execution.context.OpenRows;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.cursor.RowCursor;
import dev.leastwise.driver.plan.LogicalPlan;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The rows of EXPLAIN, which it reads from the findings of the plan. */
final class Explanation {
    static final List<String> COLUMNS = List.of("property", "value");

    private final List<List<String>> rows = new ArrayList<>();

    private Explanation() {}

    /** Prepares a query. If the context lets it run, also goes to its first row and counts its rows. */
    static List<List<String>> of(LogicalPlan.Project query, Context context) {
        long start = System.nanoTime();
        Prepared<OpenRows> prepared = PhysicalPlanner.rows(query, false).prepare(context);
        Explanation explanation = new Explanation();
        explanation.describe(prepared.findings());
        if (context.purpose().runs()) {
            try (RowCursor cursor = prepared.run().cursor()) {
                explanation.measure(cursor, start, context);
            }
        }
        return explanation.rows;
    }

    private void describe(Findings findings) {
        List<Note.Shape> shapes = findings.all(Note.Shape.class);
        add("access", Names.fold(findings.access().name()));
        add("acyclic", shapes.stream().allMatch(Note.Shape::acyclic) ? "yes" : "no");
        add("free-connex", shapes.stream().allMatch(Note.Shape::freeConnex) ? "yes" : "no");
        add("bad path", joined(shapes.stream().map(Note.Shape::badPath)));
        add("join tree", joined(shapes.stream().map(Note.Shape::joinTree)));
        add("jump", costOfJump(findings));
        for (Note.Fallback fallback : findings.all(Note.Fallback.class)) {
            add("reason", fallback.reason());
        }
    }

    private static String joined(Stream<String> parts) {
        String text = parts.filter(part -> !part.isEmpty()).distinct().collect(Collectors.joining("; "));
        return text.isEmpty() ? "none" : text;
    }

    private static String costOfJump(Findings findings) {
        return switch (findings.access()) {
            case DIRECT ->
                findings.all(Note.Streamed.class).isEmpty()
                        ? "logarithmic: a few binary searches"
                        : "a read of the files up to that row, since one unsorted table is streamed and not loaded";
            case SELECTION -> "linear: a few passes over the tables, and fewer near an earlier jump";
            case SCAN -> "a scan of the join from the nearest remembered row";
            case MATERIALIZED -> "first a part of the query is stored, within memoryLimit; then it is searched";
        };
    }

    private void measure(RowCursor cursor, long start, Context context) {
        boolean unused = cursor.seek(0);
        long first = System.nanoTime();
        BigInteger count = cursor.count();
        long counted = System.nanoTime();
        unused = cursor.seek(count.shiftRight(1));
        long jumped = System.nanoTime();
        add("rows", count.toString());
        add("index bytes", Long.toString(context.indexBytes()));
        add("total bytes", Long.toString(context.memory().bytes()));
        add("time to first row", millis(first - start));
        add("time to count", millis(counted - first));
        add("time to middle row", millis(jumped - counted));
        add("cache hits", Integer.toString(context.memory().hits()));
        add("cache misses", Integer.toString(context.memory().misses()));
        add("indexes built", Integer.toString(context.indexesBuilt()));
    }

    private static String millis(long nanos) {
        return String.format(Locale.ROOT, "%.3f ms", nanos / 1e6);
    }

    private void add(String property, String value) {
        rows.add(List.of(property, value));
    }
}
