package dev.leastwise.jdbc;

import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.session.Result;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The columns of a result. */
final class ResultColumns extends SelfWrapper implements ResultSetMetaData {
    private final List<Result.Heading> headings;

    /** Filled as labels are asked for, by the spelling that the caller uses, so that a repeated look-up is one probe. */
    private final Map<String, Integer> indexes = new HashMap<>();

    ResultColumns(List<Result.Heading> headings) {
        this.headings = headings;
    }

    /** Returns the index, from 1, of the first column with that label in any letter case. */
    int find(String label) throws SQLException {
        Integer known = indexes.get(label);
        if (known != null) {
            return known;
        }
        String folded = Names.fold(Errors.checkGiven("column label", label));
        for (int i = 0; i < headings.size(); i++) {
            if (Names.fold(headings.get(i).label()).equals(folded)) {
                indexes.put(label, i + 1);
                return i + 1;
            }
        }
        List<String> labels = headings.stream().map(Result.Heading::label).toList();
        throw Errors.of(
                SqlState.UNKNOWN_COLUMN, "The result has no column " + label + "." + Names.suggestion(label, labels));
    }

    private Result.Heading heading(int column) throws SQLException {
        Errors.checkIndex("column", column, headings.size());
        return headings.get(column - 1);
    }

    private JdbcType type(int column) throws SQLException {
        return JdbcType.of(heading(column).type());
    }

    /** Returns what holds for every column, once it is clear that this one exists. */
    private <T> T forAny(int column, T answer) throws SQLException {
        Errors.checkIndex("column", column, headings.size());
        return answer;
    }

    @Override
    public int getColumnCount() {
        return headings.size();
    }

    @Override
    public String getColumnLabel(int column) throws SQLException {
        return heading(column).label();
    }

    /** In a self-join this is the label and the table is empty, or DBeaver would sort by the wrong side's column. */
    @Override
    public String getColumnName(int column) throws SQLException {
        return heading(column).column();
    }

    @Override
    public String getTableName(int column) throws SQLException {
        return heading(column).table();
    }

    @Override
    public String getSchemaName(int column) throws SQLException {
        return forAny(column, "");
    }

    @Override
    public String getCatalogName(int column) throws SQLException {
        return forAny(column, "");
    }

    @Override
    public int getColumnType(int column) throws SQLException {
        return type(column).code();
    }

    @Override
    public String getColumnTypeName(int column) throws SQLException {
        return type(column).name();
    }

    @Override
    public String getColumnClassName(int column) throws SQLException {
        return type(column).javaClass().getName();
    }

    @Override
    public int getPrecision(int column) throws SQLException {
        return type(column).precision();
    }

    @Override
    public int getScale(int column) throws SQLException {
        return type(column).scale();
    }

    @Override
    public int getColumnDisplaySize(int column) throws SQLException {
        return type(column).displaySize();
    }

    @Override
    public boolean isSigned(int column) throws SQLException {
        return heading(column).type().isNumber();
    }

    @Override
    public boolean isCaseSensitive(int column) throws SQLException {
        return type(column).code() == Types.VARCHAR;
    }

    @Override
    public int isNullable(int column) throws SQLException {
        return forAny(column, columnNullable);
    }

    @Override
    public boolean isAutoIncrement(int column) throws SQLException {
        return forAny(column, false);
    }

    @Override
    public boolean isSearchable(int column) throws SQLException {
        return forAny(column, true);
    }

    @Override
    public boolean isCurrency(int column) throws SQLException {
        return forAny(column, false);
    }

    @Override
    public boolean isReadOnly(int column) throws SQLException {
        return forAny(column, true);
    }

    @Override
    public boolean isWritable(int column) throws SQLException {
        return forAny(column, false);
    }

    @Override
    public boolean isDefinitelyWritable(int column) throws SQLException {
        return forAny(column, false);
    }
}
