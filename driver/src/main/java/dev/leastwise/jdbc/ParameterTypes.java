package dev.leastwise.jdbc;

import dev.leastwise.driver.type.SqlType;
import java.sql.ParameterMetaData;
import java.sql.SQLException;
import java.util.List;

/** The parameters of a statement, with the types that their places suggest. */
final class ParameterTypes extends SelfWrapper implements ParameterMetaData {
    private final List<SqlType> types;

    ParameterTypes(List<SqlType> types) {
        this.types = types;
    }

    private SqlType type(int parameter) throws SQLException {
        Errors.checkIndex("parameter", parameter, types.size());
        return types.get(parameter - 1);
    }

    @Override
    public int getParameterCount() {
        return types.size();
    }

    @Override
    public int getParameterType(int parameter) throws SQLException {
        return JdbcType.of(type(parameter)).code();
    }

    @Override
    public String getParameterTypeName(int parameter) throws SQLException {
        return JdbcType.of(type(parameter)).name();
    }

    @Override
    public String getParameterClassName(int parameter) throws SQLException {
        return JdbcType.of(type(parameter)).javaClass().getName();
    }

    @Override
    public int getPrecision(int parameter) throws SQLException {
        return JdbcType.of(type(parameter)).precision();
    }

    @Override
    public int getScale(int parameter) throws SQLException {
        return JdbcType.of(type(parameter)).scale();
    }

    @Override
    public boolean isSigned(int parameter) throws SQLException {
        return type(parameter).isNumber();
    }

    @Override
    public int isNullable(int parameter) throws SQLException {
        Errors.checkIndex("parameter", parameter, types.size());
        return parameterNullable;
    }

    @Override
    public int getParameterMode(int parameter) throws SQLException {
        Errors.checkIndex("parameter", parameter, types.size());
        return parameterModeIn;
    }
}
