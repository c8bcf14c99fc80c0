package dev.leastwise.driver.session;

import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import org.jspecify.annotations.Nullable;

/**
 * What a connection was opened with.
 *
 * @param location a folder, a file or a Hadoop URI
 * @param memoryLimit in bytes
 * @param seed of {@code ORDER BY random()}; null for a new order each time
 * @param rawFiles whether the logs of tables are ignored; null if the URL does not say
 */
public record Settings(
        String location,
        boolean strict,
        long memoryLimit,
        @Nullable Long seed,
        @Nullable Boolean rawFiles,
        CsvOptions csv) {
    /** Returns the default {@code memoryLimit}: 60% of the heap. */
    public static long defaultMemoryLimit() {
        return Runtime.getRuntime().maxMemory() / 10 * 6;
    }
}
