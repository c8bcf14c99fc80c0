package dev.leastwise.benchmarks;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs one benchmark in a JVM of its own, so that no earlier one has warmed it. */
public final class Trial {
    sealed interface Outcome extends Serializable {}

    record Measured(Figures figures, List<Chart.Point> points) implements Outcome {}

    record Skipped(String reason) implements Outcome {}

    record Failed(String reason) implements Outcome {}

    private Trial() {}

    /** Starts a JVM with the options of this one, and waits for it. */
    static Outcome run(Suite.Entry entry, double scale)
            throws IOException, InterruptedException, ClassNotFoundException {
        Path file = Files.createTempFile(Main.OUTPUT, "outcome", "");
        List<String> command = new ArrayList<>(List.of(Processes.JAVA));
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Trial.class.getName()));
        command.addAll(List.of(entry.name(), String.valueOf(scale), file.toString()));
        try {
            int exitCode = new ProcessBuilder(command).inheritIO().start().waitFor();
            if (exitCode != 0) {
                return new Failed("The process ended with exit code " + exitCode + ".");
            }
            try (ObjectInputStream in = new ObjectInputStream(Files.newInputStream(file))) {
                return (Outcome) in.readObject();
            }
        } finally {
            Files.delete(file);
        }
    }

    /** Takes the name of a benchmark, the scale, and the file for the outcome. */
    public static void main(String[] args) throws IOException {
        try (ObjectOutputStream out = new ObjectOutputStream(Files.newOutputStream(Path.of(args[2])))) {
            out.writeObject(measure(Suite.select(List.of(args[0])).get(0), Double.parseDouble(args[1])));
        }
    }

    private static Outcome measure(Suite.Entry entry, double scale) {
        try (Lab lab = new Lab(Main.OUTPUT, scale)) {
            return new Measured(entry.body().measure(lab), lab.points());
        } catch (Lab.MissingData e) {
            return new Skipped(String.valueOf(e.getMessage()));
        } catch (Exception e) {
            return new Failed(e.toString());
        }
    }
}
