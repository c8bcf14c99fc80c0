package dev.leastwise.benchmarks;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/**
 * The files of one benchmark.
 *
 * @param n its size, as the table reports it
 */
record Input(long n, List<Path> files) {
    Path folder() {
        return Objects.requireNonNull(files.get(0).getParent());
    }
}
