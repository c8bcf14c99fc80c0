package dev.leastwise.driver.format.parquet;

import java.util.EnumSet;
import java.util.Set;

/** Tells the user what is doubtful about the values of one column. For any thread. */
final class ColumnWarnings {
    enum Doubt {
        LOST_DIGITS("INT96 timestamps are read to the microsecond, and some here have finer digits."
                + " To keep those, save the column as INT64 nanoseconds."),
        INFINITY("some values are the markers that DuckDB writes for infinity and -infinity. They are read as the"
                + " latest and the earliest value of the type, which sort as they should but are not real dates."),
        UNSTATED_CALENDAR("some values are before 15 October 1582, and Spark wrote the file without its version."
                + " If that was Spark 2, they are Julian dates, and are off by some days here. To correct them, save"
                + " the file again from Spark, with datetimeRebaseMode and int96RebaseMode set to LEGACY for reading.");

        private final String text;

        Doubt(String text) {
            this.text = text;
        }
    }

    private final String file;
    private final String column;
    private final Set<String> warnings;

    /** Spares building a text again for each value. A lost update only costs that. */
    private final Set<Doubt> raised = EnumSet.noneOf(Doubt.class);

    ColumnWarnings(String file, String column, Set<String> warnings) {
        this.file = file;
        this.column = column;
        this.warnings = warnings;
    }

    void raise(Doubt doubt) {
        if (!raised.contains(doubt)) {
            warnings.add(file + ", column " + column + ": " + doubt.text);
            raised.add(doubt);
        }
    }
}
