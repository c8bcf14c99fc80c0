package dev.leastwise.benchmarks;

import java.util.Map;
import java.util.TreeMap;

/** The generated inputs. Each value is a hash of its row number, so every run measures the same data. */
enum Dataset {
    UNIFORM,
    /** A tenth of the workers share the first shift. */
    SKEWED,
    /** Reliability takes five values. */
    TIES,
    TEXT_KEYS,
    /** A third as many rows as n, between 5,000 airports. */
    LEGS,
    /** Four tables, keyed by region, by region and site, and twice by region, site and shift. */
    HIERARCHY,
    /** Eight tables on one key. */
    STAR;

    private static final String RELIABILITY = "(hash(i, 1) % 1000000)::DOUBLE / 1000000";
    private static final String SHIFT = "(hash(i, 2) % 1000)::INTEGER";

    enum Format {
        CSV,
        PARQUET
    }

    /** Returns the DuckDB query of each table, by name. */
    Map<String, String> tables(long n) {
        return switch (this) {
            case UNIFORM -> workers(n, RELIABILITY, SHIFT);
            case SKEWED -> workers(n, RELIABILITY, "floor(1000 * pow(hash(i, 2) % 1000000 / 1000000, 3))::INTEGER");
            case TIES -> workers(n, "(hash(i, 1) % 5)::DOUBLE / 4", SHIFT);
            case TEXT_KEYS -> workers(n, RELIABILITY, "'shift-' || md5(" + SHIFT + "::VARCHAR)[1:12]");
            case LEGS -> Map.of("legs", """
                    SELECT i::INTEGER AS id, (hash(i, 3) % 5000)::INTEGER AS src, (hash(i, 4) % 5000)::INTEGER AS dst,
                           (hash(i, 5) % 100000)::INTEGER AS seats
                    """ + numbers(0, n / 3));
            case HIERARCHY ->
                levels(n, 4, SHIFT + " // 100 AS region, " + SHIFT + " // 10 % 10 AS site, " + SHIFT + " % 10");
            case STAR -> levels(n, Workload.STAR_TABLES, SHIFT);
        };
    }

    private static Map<String, String> workers(long n, String reliability, String shift) {
        return Map.of(
                "workers",
                "SELECT i::INTEGER AS id, 'worker-' || i AS name, ['engineer', 'cloud', 'security'][1 + i % 3] AS role, "
                        + reliability + " AS reliability, " + shift + " AS shift " + numbers(0, n));
    }

    /** Splits n rows over the tables level0, level1 and so on. */
    private static Map<String, String> levels(long n, int count, String keys) {
        Map<String, String> tables = new TreeMap<>();
        for (int level = 0; level < count; level++) {
            tables.put(
                    "level" + level,
                    "SELECT i::INTEGER AS id, " + RELIABILITY + " AS reliability, " + keys + " AS shift "
                            + numbers(n * level / count, n * (level + 1) / count));
        }
        return tables;
    }

    private static String numbers(long from, long to) {
        return "FROM range(" + from + ", " + to + ") t(i)";
    }
}
