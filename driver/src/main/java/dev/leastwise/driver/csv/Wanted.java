package dev.leastwise.driver.csv;

/**
 * A column that is being read.
 *
 * @param reading how to make its values
 * @param known the evidence so far, which nobody changes
 */
record Wanted(int column, String name, TypeRules rules, Reading reading, Evidence known) {}
