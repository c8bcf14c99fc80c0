package dev.leastwise.driver.session;

import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.execution.Executor;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Note;
import dev.leastwise.driver.execution.context.Report;
import dev.leastwise.driver.execution.cursor.RowCursor;
import dev.leastwise.driver.plan.Select;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The rows of EXPLAIN. */
final class Explanation {
    static final List<String> COLUMNS = List.of("property", "value");

    private final List<List<String>> rows = new ArrayList<>();

    private Explanation() {}

    /** Plans {@code select}, and if {@code analyze} also runs it to its first row and counts its rows. */
    static List<List<String>> of(Select select, boolean analyze, Context context) {
        Explanation measured = new Explanation();
        long start = System.nanoTime();
        try (RowCursor cursor = Executor.INSTANCE.open(select, context).cursor()) {
            if (analyze) {
                measured.measure(cursor, start, context);
            }
        } catch (Report.Stop stop) {
            // The notes so far name the rung, and the rest is the work that they warn of.
        }
        Explanation explanation = new Explanation();
        explanation.describe(context.report());
        explanation.rows.addAll(measured.rows);
        return explanation.rows;
    }

    private void describe(Report report) {
        List<Note.Shape> shapes = report.notes(Note.Shape.class);
        add("access", Names.fold(report.access().name()));
        add("acyclic", shapes.stream().allMatch(Note.Shape::acyclic) ? "yes" : "no");
        add("free-connex", shapes.stream().allMatch(Note.Shape::freeConnex) ? "yes" : "no");
        add("bad path", joined(shapes.stream().map(Note.Shape::badPath)));
        add("join tree", joined(shapes.stream().map(Note.Shape::joinTree)));
        add("jump", costOfJump(report));
        for (Note.Fallback fallback : report.notes(Note.Fallback.class)) {
            add("reason", fallback.reason());
        }
    }

    private static String joined(Stream<String> parts) {
        String text = parts.filter(part -> !part.isEmpty()).distinct().collect(Collectors.joining("; "));
        return text.isEmpty() ? "none" : text;
    }

    private static String costOfJump(Report report) {
        return switch (report.access()) {
            case DIRECT ->
                report.notes(Note.Streamed.class).isEmpty()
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
        add(
                "index bytes",
                Long.toString(context.report().notes(Note.Index.class).stream()
                        .mapToLong(Note.Index::bytes)
                        .sum()));
        add("total bytes", Long.toString(context.memory().bytes()));
        add("time to first row", millis(first - start));
        add("time to count", millis(counted - first));
        add("time to middle row", millis(jumped - counted));
        add("cache hits", Integer.toString(context.memory().hits()));
        add("cache misses", Integer.toString(context.memory().misses()));
        add("indexes built", Integer.toString(context.report().indexesBuilt()));
    }

    private static String millis(long nanos) {
        return String.format(Locale.ROOT, "%.3f ms", nanos / 1e6);
    }

    private void add(String property, String value) {
        rows.add(List.of(property, value));
    }
}
