package dev.leastwise.benchmarks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Runs the benchmarks that its arguments name, from the root of the repository. */
public final class Main {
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
                        .forEach(each -> System.out.printf("%-12s %-18s %s%n", each.group(), each.name(), each.work()));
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
        Path output = Path.of("benchmarks", "target");
        Report report = new Report(scale == 1);
        boolean right = true;
        try (Lab lab = new Lab(output, scale)) {
            report.printHeader(lab.describe());
            for (Suite.Entry entry : entries) {
                System.gc();
                try {
                    report.add(entry, entry.body().measure(lab));
                } catch (Lab.MissingData e) {
                    report.addUnmeasured(entry, "skipped", e.getMessage());
                } catch (Exception e) {
                    right = false;
                    report.addUnmeasured(entry, "FAILED", e.toString());
                }
            }
            Files.writeString(output.resolve("results.md"), report.markdown(lab.describe()));
            System.out.println("\nWrote " + output.resolve("results.md"));
            if (lab.chart().hasCurves()) {
                Files.writeString(
                        output.resolve("time-by-size.svg"), lab.chart().svg());
                System.out.println("Wrote " + output.resolve("time-by-size.svg"));
            }
        }
        return right;
    }
}
