package dev.leastwise.benchmarks;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;

/** A whole JDBC program, for a process of its own: it takes a URL and statements, and prints their rows. */
public final class Client {
    private Client() {}

    public static void main(String[] args) throws SQLException {
        StringBuilder text = new StringBuilder();
        try (Connection connection = DriverManager.getConnection(args[0])) {
            for (int i = 1; i < args.length; i++) {
                for (List<Object> row : Sql.rows(connection, args[i])) {
                    for (Object cell : row) {
                        text.append(cell).append(',');
                    }
                    text.append('\n');
                }
            }
        }
        System.out.print(text);
    }
}
