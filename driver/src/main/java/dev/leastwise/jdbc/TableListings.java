package dev.leastwise.jdbc;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.session.Control;
import dev.leastwise.driver.session.Session;
import dev.leastwise.driver.type.SqlType;
import java.sql.DatabaseMetaData;
import java.sql.Types;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The metadata listings that have rows: tables, their columns, and the types. */
final class TableListings {
    private static final String TABLE = "TABLE";
    private static final int RADIX = 10;

    /** The widest DECIMAL that clients expect to declare. A count or a sum can be wider. */
    private static final int DECIMAL_DIGITS = 38;

    private TableListings() {}

    static Listing tableTypes() {
        Listing listing = new Listing("TABLE_TYPE");
        listing.addRow();
        listing.set("TABLE_TYPE", TABLE);
        return listing;
    }

    /** Returns the sorted names of the tables that match. Tables are in no catalog and no schema. */
    static List<String> matching(
            Session session, @Nullable String catalog, @Nullable String schemaPattern, @Nullable String tablePattern) {
        // Some clients pass a wildcard for the catalog too.
        if (!new NamePattern(catalog).matches("") || !new NamePattern(schemaPattern).matches("")) {
            return List.of();
        }
        return session.tableNames().stream()
                .filter(new NamePattern(tablePattern)::matches)
                .toList();
    }

    static Listing tables(List<String> tables, String @Nullable [] types) {
        Listing listing = new Listing(
                "TABLE_CAT TABLE_SCHEM TABLE_NAME TABLE_TYPE REMARKS TYPE_CAT TYPE_SCHEM TYPE_NAME SELF_REFERENCING_COL_NAME REF_GENERATION");
        if (types == null || Arrays.stream(types).anyMatch(TABLE::equalsIgnoreCase)) {
            for (String table : tables) {
                listing.addRow();
                listing.set("TABLE_NAME", table);
                listing.set("TABLE_TYPE", TABLE);
                listing.set("REMARKS", "");
            }
        }
        return listing;
    }

    /** Leaves out, with a warning, a table that cannot be read. */
    static Listing columns(Session session, List<String> tables, NamePattern names, Control control) {
        Listing listing = new Listing(
                "TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME DATA_TYPE:int TYPE_NAME COLUMN_SIZE:int"
                        + " BUFFER_LENGTH:int DECIMAL_DIGITS:int NUM_PREC_RADIX:int NULLABLE:int REMARKS COLUMN_DEF"
                        + " SQL_DATA_TYPE:int SQL_DATETIME_SUB:int CHAR_OCTET_LENGTH:int ORDINAL_POSITION:int IS_NULLABLE"
                        + " SCOPE_CATALOG SCOPE_SCHEMA SCOPE_TABLE SOURCE_DATA_TYPE:short IS_AUTOINCREMENT IS_GENERATEDCOLUMN");
        for (String table : tables) {
            try {
                List<Field> fields = session.fields(table, control);
                for (int i = 0; i < fields.size(); i++) {
                    if (names.matches(fields.get(i).name())) {
                        addColumn(listing, table, fields.get(i), i + 1);
                    }
                }
            } catch (Failure unreadable) {
                control.checkpoint();
                listing.warn("The columns of " + table + " are left out. " + unreadable.getMessage());
            }
        }
        return listing;
    }

    private static void addColumn(Listing listing, String table, Field field, int position) {
        JdbcType type = JdbcType.of(field.type());
        listing.addRow();
        listing.set("TABLE_NAME", table);
        listing.set("COLUMN_NAME", field.name());
        listing.set("DATA_TYPE", type.code());
        listing.set("TYPE_NAME", type.name());
        listing.set("COLUMN_SIZE", type.precision());
        if (type.scale() > 0 || field.type().isInteger() || type.code() == Types.DECIMAL) {
            listing.set("DECIMAL_DIGITS", type.scale());
        }
        if (field.type().isNumber()) {
            listing.set("NUM_PREC_RADIX", RADIX);
        }
        if (type.precision() == JdbcType.UNLIMITED) {
            listing.set("CHAR_OCTET_LENGTH", JdbcType.UNLIMITED);
        }
        listing.set("NULLABLE", DatabaseMetaData.columnNullable);
        listing.set("REMARKS", field.note());
        listing.set("ORDINAL_POSITION", position);
        listing.set("IS_NULLABLE", "YES");
        listing.set("IS_AUTOINCREMENT", "NO");
        listing.set("IS_GENERATEDCOLUMN", "NO");
    }

    static Listing types() {
        Listing listing =
                new Listing("TYPE_NAME DATA_TYPE:int PRECISION:int LITERAL_PREFIX LITERAL_SUFFIX CREATE_PARAMS"
                        + " NULLABLE:short CASE_SENSITIVE:boolean SEARCHABLE:short UNSIGNED_ATTRIBUTE:boolean"
                        + " FIXED_PREC_SCALE:boolean AUTO_INCREMENT:boolean LOCAL_TYPE_NAME MINIMUM_SCALE:short"
                        + " MAXIMUM_SCALE:short SQL_DATA_TYPE:int SQL_DATETIME_SUB:int NUM_PREC_RADIX:int");
        Stream.of(
                        SqlType.BOOLEAN,
                        SqlType.TINYINT,
                        SqlType.SMALLINT,
                        SqlType.INTEGER,
                        SqlType.BIGINT,
                        SqlType.decimal(DECIMAL_DIGITS, DECIMAL_DIGITS),
                        SqlType.REAL,
                        SqlType.DOUBLE,
                        SqlType.VARCHAR,
                        SqlType.VARBINARY,
                        SqlType.DATE,
                        SqlType.TIME,
                        SqlType.TIMESTAMP_NANOS,
                        SqlType.TIMESTAMP_TZ_NANOS)
                .sorted(Comparator.comparingInt(type -> JdbcType.of(type).code()))
                .forEach(type -> addType(listing, type));
        return listing;
    }

    private static void addType(Listing listing, SqlType widest) {
        JdbcType type = JdbcType.of(widest);
        boolean text = type.code() == Types.VARCHAR;
        listing.addRow();
        listing.set("TYPE_NAME", type.name());
        listing.set("DATA_TYPE", type.code());
        listing.set("PRECISION", type.precision());
        if (widest.isNumber()) {
            listing.set("NUM_PREC_RADIX", RADIX);
        } else if (type.code() != Types.BOOLEAN) {
            listing.set("LITERAL_PREFIX", type.precision() == JdbcType.UNLIMITED ? "'" : type.name() + " '");
            listing.set("LITERAL_SUFFIX", "'");
        }
        if (type.code() == Types.DECIMAL) {
            listing.set("CREATE_PARAMS", "precision,scale");
        }
        listing.set("NULLABLE", DatabaseMetaData.typeNullable);
        listing.set("CASE_SENSITIVE", text);
        listing.set("SEARCHABLE", text ? DatabaseMetaData.typeSearchable : DatabaseMetaData.typePredBasic);
        listing.set("UNSIGNED_ATTRIBUTE", false);
        listing.set("FIXED_PREC_SCALE", false);
        listing.set("AUTO_INCREMENT", false);
        listing.set("MINIMUM_SCALE", 0);
        listing.set("MAXIMUM_SCALE", type.scale());
    }
}
