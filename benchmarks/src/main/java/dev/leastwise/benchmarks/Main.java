package dev.leastwise.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Runs the benchmarks that its arguments name, from the root of the repository. */
public final class Main {
    static final Path OUTPUT = Path.of("benchmarks", "target");

    private static final String USAGE = "Usage: benchmarks/run [--list] [--scale <fraction>] [name or group]...";

    private Main() {}

    public static void main(String[] args) throws Exception {
        Deque<String> words = new ArrayDeque<>(List.of(args));
        List<String> names = new ArrayList<>();
        double scale = 1;
        while (!words.isEmpty()) {
            String word = words.remove();
            if (word.equals("--list")) {
                Suite.all()
                        .forEach(each -> System.out.printf(
                                "%-12s %-18s %s%n",
                                each.group(), each.name(), each.row().work()));
                return;
            } else if (word.equals("--scale") && !words.isEmpty()) {
                scale = Double.parseDouble(words.remove());
            } else if (Suite.all().stream().anyMatch(each -> each.isNamed(word))) {
                names.add(word);
            } else {
                System.err.println("Unknown argument " + word + ". " + USAGE);
                System.exit(2);
            }
        }
        System.exit(run(Suite.select(names), scale) ? 0 : 1);
    }

    /** Returns whether every benchmark ran and gave right answers. */
    private static boolean run(List<Suite.Entry> entries, double scale) throws Exception {
        Files.createDirectories(OUTPUT);
        String setting;
        try (Lab lab = new Lab(OUTPUT, scale)) {
            setting = lab.describe();
        }
        Report report = new Report(scale == 1);
        report.printHeader(setting);
        Chart chart = new Chart();
        List<Figures> tpch = new ArrayList<>();
        boolean right = true;
        for (Suite.Entry entry : entries) {
            Trial.Outcome outcome = Trial.run(entry, scale);
            if (outcome instanceof Trial.Measured measured) {
                report.add(entry.row(), measured.figures());
                measured.points().forEach(chart::add);
                if (entry.group().equals(Suite.TPCH)) {
                    tpch.add(measured.figures());
                }
            } else if (outcome instanceof Trial.Skipped skipped) {
                report.addUnmeasured(entry.row(), "skipped", skipped.reason());
            } else {
                right = false;
                report.addUnmeasured(entry.row(), "FAILED", ((Trial.Failed) outcome).reason());
            }
        }
        if (tpch.size() == Tpch.QUERIES) {
            report.add(Suite.TPCH_MEAN, Figures.mean(tpch));
        }
        write("results.md", report.markdown(setting));
        if (chart.hasCurves()) {
            write("time-by-size.svg", chart.svg());
        }
        return right;
    }

    private static void write(String name, String text) throws IOException {
        System.out.println("Wrote " + Files.writeString(OUTPUT.resolve(name), text));
    }
}
