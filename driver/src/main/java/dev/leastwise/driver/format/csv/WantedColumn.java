package dev.leastwise.driver.format.csv;

import dev.leastwise.driver.format.csv.value.ColumnReading;
import dev.leastwise.driver.format.csv.value.TypeEvidence;

/**
 * A column that is being read.
 *
 * @param reading how to make its values
 * @param known the evidence so far, which nobody changes
 */
record WantedColumn(int column, String name, TypeRules rules, ColumnReading reading, TypeEvidence known) {}
