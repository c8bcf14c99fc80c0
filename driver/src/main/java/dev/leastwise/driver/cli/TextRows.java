package dev.leastwise.driver.cli;

import java.math.BigInteger;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a {@link Format} needs of a result: its values as text, one row after another. */
interface TextRows {
    /** What the formats tell apart. */
    enum Kind {
        /** Written in digits, or as NaN, Infinity or -Infinity. */
        NUMBER,
        BOOLEAN,
        TEXT
    }

    record Heading(String label, Kind kind) {}

    List<Heading> headings();

    boolean next() throws SQLException;

    /** Returns a cell of the current row, counting columns from 0, or null for NULL. */
    @Nullable
    String text(int column) throws SQLException;

    /** Returns the number of all rows, which may take a scan. */
    BigInteger count() throws SQLException;

    /** Tells the digits of a {@link Kind#NUMBER} from NaN and the infinities. */
    static boolean isFinite(String number) {
        return number.charAt(number.length() - 1) <= '9';
    }
}
