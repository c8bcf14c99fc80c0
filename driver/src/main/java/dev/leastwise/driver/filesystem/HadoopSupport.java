package dev.leastwise.driver.filesystem;

import dev.leastwise.driver.common.Failure;

/** The door to Hadoop, which the user supplies. No class of Hadoop's is loaded until a URI needs it. */
final class HadoopSupport {
    private static final String CLIENT = "org.apache.hadoop:hadoop-client";

    private HadoopSupport() {}

    static Storage open(String location, String companion) {
        try {
            return HadoopStorage.open(location, companion);
        } catch (NoClassDefFoundError e) {
            throw missingClass(location, e);
        }
    }

    static Failure missingClass(String location, Throwable cause) {
        return Locations.cannotOpen(
                location,
                "Hadoop's client is missing or incomplete (" + cause.getMessage()
                        + "), and leastwise.jar does not contain it. Use the unshaded artifact"
                        + " dev.leastwise:leastwise-driver, and add " + artifacts(location) + " to the class path",
                cause);
    }

    static Failure missingConnector(String location, Throwable cause) {
        return Locations.cannotOpen(
                location,
                "Hadoop has no connector for " + Locations.scheme(location) + ": URIs. Add " + artifacts(location)
                        + " to the class path",
                cause);
    }

    private static String artifacts(String location) {
        String scheme = Locations.scheme(location);
        return switch (scheme) {
            case "hdfs", "webhdfs", "swebhdfs", "viewfs" -> CLIENT;
            case "s3a" -> CLIENT + " and org.apache.hadoop:hadoop-aws";
            case "s3", "s3n" -> CLIENT + " and org.apache.hadoop:hadoop-aws, whose scheme is s3a,";
            case "abfs", "abfss", "wasb", "wasbs" -> CLIENT + " and org.apache.hadoop:hadoop-azure";
            case "gs" -> CLIENT + " and com.google.cloud.bigdataoss:gcs-connector";
            case "oss" -> CLIENT + " and org.apache.hadoop:hadoop-aliyun";
            default -> CLIENT + " and the artifact that provides fs." + scheme + ".impl";
        };
    }
}
