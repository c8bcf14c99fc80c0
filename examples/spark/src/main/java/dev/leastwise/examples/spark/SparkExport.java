package dev.leastwise.examples.spark;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Exports any stretch of four billion ranked teams as Parquet. Each task jumps to its own range of row numbers, so the
 * partitions are equal and already in order, and Spark neither shuffles nor sorts.
 */
public final class SparkExport {
    private static final String RANKED_TEAMS = """
            SELECT ROW_NUMBER() OVER (ORDER BY LEAST(e.reliability, c.reliability, s.reliability) DESC) AS place,
                   LEAST(e.reliability, c.reliability, s.reliability) AS score,
                   e.id AS engineer, c.id AS cloud, s.id AS security
            FROM workers e
            JOIN workers c ON c.shift = e.shift
            JOIN workers s ON s.shift = c.shift
            WHERE e.role = 'engineer' AND c.role = 'cloud' AND s.role = 'security'""";

    private SparkExport() {}

    /** Takes a folder with a table of workers, the first place, the number of rows and of partitions, and the target. */
    public static void main(String[] args) {
        if (args.length != 5) {
            throw new IllegalArgumentException("Usage: SparkExport <folder> <first> <rows> <partitions> <target>");
        }
        SparkSession spark = SparkSession.builder().appName("Leastwise export").getOrCreate();
        stretch(spark, args[0], Long.parseLong(args[1]), Long.parseLong(args[2]), Integer.parseInt(args[3]))
                .write()
                .parquet(args[4]);
    }

    /** Returns the teams from place {@code first} on, counting from 1. Every executor must see the same folder. */
    static Dataset<Row> stretch(SparkSession spark, String folder, long first, long rows, int partitions) {
        long end = Math.addExact(first, rows);
        // Spark's bounds only place the cuts: its first and last partitions are open-ended. So the query has them too.
        String query = "SELECT * FROM (" + RANKED_TEAMS + ") ranked WHERE place >= " + first + " AND place < " + end;
        return spark.read()
                .format("jdbc")
                .option("driver", "dev.leastwise.jdbc.LeastwiseDriver")
                .option("url", "jdbc:leastwise:" + folder)
                .option("strict", true)
                .option("dbtable", "(" + query + ") stretch")
                .option("partitionColumn", "place")
                .option("lowerBound", first)
                .option("upperBound", end)
                .option("numPartitions", partitions)
                .load();
    }
}
