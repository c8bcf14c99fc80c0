package dev.leastwise.jdbc;

/** The name and version that the driver reports, for itself and as the database. */
final class Product {
    static final String NAME = "Leastwise";
    static final int MAJOR_VERSION = 0;
    static final int MINOR_VERSION = 1;
    static final String VERSION = MAJOR_VERSION + "." + MINOR_VERSION + ".0";

    private Product() {}
}
