package dev.leastwise.driver.format.csv.value;

/** The order of the parts of a date that is all digits. */
public enum DateOrder {
    DMY("day first"),
    MDY("month first"),
    YMD("year first");

    public final String description;

    DateOrder(String description) {
        this.description = description;
    }
}
