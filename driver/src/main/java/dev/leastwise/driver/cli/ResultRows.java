package dev.leastwise.driver.cli;

import dev.leastwise.jdbc.LeastwiseResultSet;
import java.math.BigInteger;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a result set. */
final class ResultRows implements TextRows {
    private final ResultSet result;
    private final List<Heading> headings = new ArrayList<>();

    ResultRows(ResultSet result) throws SQLException {
        this.result = result;
        ResultSetMetaData columns = result.getMetaData();
        for (int column = 1; column <= columns.getColumnCount(); column++) {
            headings.add(new Heading(columns.getColumnLabel(column), kindOf(columns.getColumnType(column))));
        }
    }

    private static Kind kindOf(int jdbcType) {
        return switch (jdbcType) {
            case Types.TINYINT, Types.SMALLINT, Types.INTEGER, Types.BIGINT, Types.DECIMAL, Types.REAL, Types.DOUBLE ->
                Kind.NUMBER;
            case Types.BOOLEAN -> Kind.BOOLEAN;
            default -> Kind.TEXT;
        };
    }

    @Override
    public List<Heading> headings() {
        return headings;
    }

    @Override
    public boolean next() throws SQLException {
        return result.next();
    }

    @Override
    public @Nullable String text(int column) throws SQLException {
        String text = result.getString(column + 1);
        if (text != null && headings.get(column).kind() == Kind.NUMBER && !TextRows.isFinite(text)) {
            return Double.toString(result.getDouble(column + 1));
        }
        return text;
    }

    @Override
    public BigInteger count() throws SQLException {
        return result.unwrap(LeastwiseResultSet.class).rowCount();
    }
}
