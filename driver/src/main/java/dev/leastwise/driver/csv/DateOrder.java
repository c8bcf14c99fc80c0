package dev.leastwise.driver.csv;

/** The order of the parts of a date that is all digits. */
enum DateOrder {
    DMY("day first"),
    MDY("month first"),
    YMD("year first");

    final String description;

    DateOrder(String description) {
        this.description = description;
    }
}
