package dev.leastwise.examples.spark;

import java.nio.file.Path;
import org.apache.spark.sql.SparkSession;

/** Starts Spark in local mode and on loopback. */
final class LocalSpark {
    private LocalSpark() {}

    static SparkSession start(Path warehouse) {
        return SparkSession.builder()
                .master("local[2]")
                .config("spark.ui.enabled", false)
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.driver.bindAddress", "127.0.0.1")
                .config("spark.sql.shuffle.partitions", 2)
                .config("spark.sql.warehouse.dir", warehouse.toString())
                .getOrCreate();
    }
}
