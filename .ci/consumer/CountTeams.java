import dev.leastwise.jdbc.LeastwiseResultSet;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;

/** Goes to the last team of a folder and prints its position. */
public final class CountTeams {
    public static void main(String[] args) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:leastwise:" + args[0])) {
            ResultSet teams = connection.createStatement().executeQuery("""
                    SELECT e.name, c.name, s.name FROM workers e JOIN workers c USING (shift) JOIN workers s USING (shift)
                    WHERE e.role = 'engineer' AND c.role = 'cloud' AND s.role = 'security'
                    ORDER BY LEAST(e.reliability, c.reliability, s.reliability) DESC""");
            teams.last();
            System.out.println(teams.unwrap(LeastwiseResultSet.class).position());
        }
    }
}
