package dev.leastwise.driver.cli;

import java.sql.SQLException;

/** One way of printing a result. */
interface Format {
    void write(TextRows rows) throws SQLException, UsageException;
}
