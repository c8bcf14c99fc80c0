package dev.leastwise.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The table of results: printed a row at a time, and at the end written as Markdown. */
final class Report {
    private static final String LINE = "%-14s %-34s %11s %10s  %-24s %10s %8s %6s %7s  %s%n";
    private static final List<String> HEADER =
            List.of("Name", "Work", "n", "Leastwise", "Reference", "Its figure", "Ratio", "Bar", "Goal", "Verdict");

    private final boolean fullScale;
    private final List<List<String>> rows = new ArrayList<>();

    Report(boolean fullScale) {
        this.fullScale = fullScale;
    }

    void printHeader(String setting) {
        System.out.println(setting + "\n");
        System.out.printf(LINE, HEADER.toArray());
    }

    void add(Suite.Row entry, Figures figures) {
        Figures.Amount theirs = figures.theirs();
        double ratio = figures.ratio();
        addRow(List.of(
                entry.name(),
                entry.work(),
                String.format(Locale.ROOT, "%,d", figures.n()),
                figures.ours().toString(),
                figures.reference(),
                theirs == null ? "" : theirs.toString(),
                theirs == null ? "" : ratio < 0.05 ? "1/" + Math.round(1 / ratio) : Figures.rounded(ratio),
                entry.bar(),
                entry.goal(),
                theirs == null ? "fits" : verdict(entry, ratio)));
    }

    void addUnmeasured(Suite.Row entry, String verdict, @Nullable String reason) {
        addRow(List.of(entry.name(), entry.work(), "", "", "", "", "", entry.bar(), entry.goal(), verdict));
        System.out.println("  " + reason);
    }

    private void addRow(List<String> row) {
        rows.add(row);
        System.out.printf(LINE, row.toArray());
    }

    private String verdict(Suite.Row entry, double ratio) {
        if (!fullScale || entry.bar().isEmpty()) {
            return "";
        }
        if (!entry.goal().isEmpty() && ratio <= fraction(entry.goal())) {
            return "meets goal";
        }
        return ratio <= fraction(entry.bar()) ? "meets bar" : "MISSES BAR";
    }

    private static double fraction(String text) {
        return text.startsWith("1/") ? 1 / Double.parseDouble(text.substring(2)) : Double.parseDouble(text);
    }

    String markdown(String setting) {
        StringBuilder text = new StringBuilder(setting).append("\n\n");
        text.append(markdownRow(HEADER)).append("|---|---|--:|--:|---|--:|--:|--:|--:|---|\n");
        rows.forEach(row -> text.append(markdownRow(row)));
        return text.toString();
    }

    private static String markdownRow(List<String> cells) {
        return "| " + String.join(" | ", cells) + " |\n";
    }
}
