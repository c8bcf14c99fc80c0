package dev.leastwise.benchmarks;

import java.io.Serializable;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Stream;

/** An SVG chart of the time to the first page of teams against the number of teams, on logarithmic axes. */
final class Chart {
    private static final int WIDTH = 760;
    private static final int HEIGHT = 420;
    private static final int LEFT = 70;
    private static final int RIGHT = 730;
    private static final int TOP = 84;
    private static final int BOTTOM = 364;

    private final Map<Series, TreeMap<Double, Double>> curves = new TreeMap<>();

    enum Series {
        LEASTWISE("Leastwise", "#0d9488"),
        SAME_SQL("DuckDB, same SQL", "#ea580c"),
        SORT("DuckDB, only sorting the input", "#64748b");

        private final String label;
        private final String colour;

        Series(String label, String colour) {
            this.label = label;
            this.colour = colour;
        }
    }

    record Point(Series series, double teams, double seconds) implements Serializable {}

    /** Maps the powers of ten from {@code low} to {@code high} onto pixels. */
    private record Axis(int low, int high, int from, int to) {
        static Axis over(Stream<Double> values, int from, int to) {
            var range = values.mapToDouble(Math::log10).summaryStatistics();
            return new Axis((int) Math.floor(range.getMin()), (int) Math.floor(range.getMax()) + 1, from, to);
        }

        long pixel(double value) {
            return Math.round(from + (Math.log10(value) - low) / (high - low) * (to - from));
        }
    }

    void add(Point point) {
        curves.computeIfAbsent(point.series(), unused -> new TreeMap<>()).put(point.teams(), point.seconds());
    }

    boolean hasCurves() {
        return curves.values().stream().anyMatch(curve -> curve.size() > 1);
    }

    String svg() {
        Axis x = Axis.over(curves.values().stream().flatMap(curve -> curve.keySet().stream()), LEFT, RIGHT);
        Axis y = Axis.over(curves.values().stream().flatMap(curve -> curve.values().stream()), BOTTOM, TOP);
        StringBuilder body = new StringBuilder();
        drawGrid(body, x, y);
        curves.forEach((series, curve) -> drawCurve(body, series, curve, x, y));
        return String.format(Locale.ROOT, """
                <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" font-family="sans-serif" font-size="13" fill="#334155">
                <rect width="100%%" height="100%%" rx="8" fill="#fff"/>
                <text x="%d" y="32" font-size="17" font-weight="bold">Time from unseen files to the middle page of teams</text>
                <text x="%d" y="%d" text-anchor="middle">Rows in the result</text>
                %s</svg>
                """, WIDTH, HEIGHT, LEFT, (LEFT + RIGHT) / 2, HEIGHT - 12, body);
    }

    private static void drawGrid(StringBuilder svg, Axis x, Axis y) {
        for (int power = x.low(); power <= x.high(); power++) {
            svg.append(String.format(Locale.ROOT, """
                    <path d="M%1$d %2$dV%3$d" stroke="#e2e8f0"/>
                    <text x="%1$d" y="%3$d" dy="22" text-anchor="middle">10<tspan dy="-6" font-size="10">%4$d</tspan></text>
                    """, x.pixel(Math.pow(10, power)), TOP, BOTTOM, power));
        }
        for (int power = y.low(); power <= y.high(); power++) {
            double seconds = Math.pow(10, power);
            svg.append(String.format(Locale.ROOT, """
                    <path d="M%1$d %2$dH%3$d" stroke="#e2e8f0"/>
                    <text x="%1$d" y="%2$d" dx="-8" dy="4" text-anchor="end">%4$s</text>
                    """, LEFT, y.pixel(seconds), RIGHT, Figures.Amount.seconds(seconds)));
        }
    }

    private static void drawCurve(StringBuilder svg, Series series, Map<Double, Double> curve, Axis x, Axis y) {
        StringJoiner points = new StringJoiner(" ");
        StringBuilder dots = new StringBuilder();
        curve.forEach((teams, seconds) -> {
            points.add(x.pixel(teams) + "," + y.pixel(seconds));
            dots.append("<circle cx=\"" + x.pixel(teams) + "\" cy=\"" + y.pixel(seconds) + "\" r=\"4\"/>");
        });
        int legendX = LEFT
                + switch (series) {
                    case LEASTWISE -> 0;
                    case SAME_SQL -> 110;
                    case SORT -> 280;
                };
        svg.append(String.format(Locale.ROOT, """
                <g fill="%1$s"><polyline points="%2$s" fill="none" stroke="%1$s" stroke-width="2.5"/>%3$s
                <text x="%4$d" y="60">● %5$s</text></g>
                """, series.colour, points, dots, legendX, series.label));
    }
}
