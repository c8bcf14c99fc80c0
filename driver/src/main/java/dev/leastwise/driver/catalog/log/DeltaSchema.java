package dev.leastwise.driver.catalog.log;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.expr.value.MomentText;
import dev.leastwise.driver.expr.value.NumberText;
import dev.leastwise.driver.type.Bytes;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** The columns of a Delta table and their partition values, if its protocol asks for nothing that is not done here. */
final class DeltaSchema {
    private static final int LATEST_READER = 3;
    private static final String COLUMN_MAPPING = "columnMapping";

    /** The first two are checked where they are used. The others need nothing more than the files and the types. */
    private static final Set<String> KNOWN_FEATURES = Set.of(
            COLUMN_MAPPING,
            "deletionVectors",
            "timestampNtz",
            "typeWidening",
            "typeWidening-preview",
            "v2Checkpoint",
            "vacuumProtocolCheck",
            "variantShredding",
            "variantShredding-preview",
            "variantType",
            "variantType-preview");

    private final List<Snapshot.Declared> columns = new ArrayList<>();

    /** By the folded name that their values have in the log. */
    private final Map<String, Snapshot.Declared> partitionColumns = new HashMap<>();

    private final Set<String> withoutZone = new TreeSet<>();

    DeltaSchema(Json protocol, Json metadata, Budget budget) {
        boolean mapped = mapsColumns(protocol, metadata);
        String provider = metadata.get("format").get("provider").textOr("parquet");
        if (!provider.equalsIgnoreCase("parquet")) {
            throw new LogFault("its files are " + LogFault.excerpt(provider) + ", and not Parquet");
        }
        Set<String> partitioning = new HashSet<>();
        metadata.get("partitionColumns").items().forEach(name -> partitioning.add(Names.fold(name.text())));
        Json schema = Json.parse("schemaString", metadata.get("schemaString").text(), budget);
        for (Json field : schema.get("fields").items()) {
            if (field.get("type").isObject() || !field.get("type").text().equals("void")) {
                declare(
                        field,
                        mapped,
                        partitioning.remove(Names.fold(field.get("name").text())));
            }
        }
        if (columns.isEmpty() || !partitioning.isEmpty()) {
            throw new LogFault("its schema lacks " + (columns.isEmpty() ? "columns" : "a partition column"));
        }
    }

    /** Checks the protocol, and returns whether the columns have other names in the files. */
    private static boolean mapsColumns(Json protocol, Json metadata) {
        long version = protocol.get("minReaderVersion").whole();
        if (version > LATEST_READER) {
            throw new LogFault("it needs a reader of version " + version + ", and this one is of " + LATEST_READER);
        }
        List<String> features = Lists.map(protocol.get("readerFeatures").items(), Json::text);
        for (String feature : features) {
            if (!KNOWN_FEATURES.contains(feature)) {
                throw new LogFault(
                        "it needs the feature " + LogFault.excerpt(feature) + ", which is not supported here");
            }
        }
        String mode = Names.fold(
                metadata.get("configuration").get("delta.columnMapping.mode").textOr("none"));
        if (mode.equals("none") || (version != 2 && !features.contains(COLUMN_MAPPING))) {
            return false;
        }
        if (!mode.equals("name")) {
            throw new LogFault(
                    "it has column mapping by " + LogFault.excerpt(mode) + ", and only that by name is followed");
        }
        return true;
    }

    private void declare(Json field, boolean mapped, boolean partition) {
        String name = field.get("name").text();
        if (mapped && !DeclaredTypes.nestedFields(field.get("type")).isEmpty()) {
            throw new LogFault(
                    "it has column mapping, which is not followed inside the struct " + LogFault.excerpt(name));
        }
        String stored = Names.fold(
                mapped
                        ? field.get("metadata")
                                .get("delta.columnMapping.physicalName")
                                .text()
                        : name);
        SqlType type = DeclaredTypes.of(field.get("type"), SqlType.TIMESTAMP_TZ);
        Snapshot.Declared column = new Snapshot.Declared(name, type, partition ? Set.of() : Set.of(stored));
        columns.add(column);
        if (partition) {
            partitionColumns.put(stored, column);
        }
    }

    List<Snapshot.Declared> columns() {
        return columns;
    }

    /** Takes the texts by folded name. An empty one is NULL, whatever the type. */
    Map<String, Object> partitionValues(Map<String, String> texts) {
        Map<String, Object> values = new HashMap<>();
        partitionColumns.forEach((stored, column) -> {
            String text = texts.get(stored);
            if (text == null) {
                throw new LogFault(
                        "a file in its log has no value for the partition column " + LogFault.excerpt(column.name()));
            }
            if (!text.isEmpty()) {
                values.put(column.name(), value(column, text));
            }
        });
        return Map.copyOf(values);
    }

    private Object value(Snapshot.Declared column, String text) {
        SqlType type = column.type();
        if (type.kind() == SqlType.Kind.TIMESTAMP_TZ && !text.endsWith("Z")) {
            withoutZone.add(column.name());
        }
        try {
            return switch (type.kind()) {
                case VARCHAR -> text;
                case VARBINARY -> new Bytes(text.getBytes(StandardCharsets.UTF_8));
                case BOOLEAN -> truth(text);
                case TINYINT -> Long.valueOf(Byte.parseByte(text));
                case SMALLINT -> Long.valueOf(Short.parseShort(text));
                case INTEGER -> Long.valueOf(Integer.parseInt(text));
                case BIGINT -> Long.valueOf(text);
                case DECIMAL -> decimal(text, type);
                case REAL, DOUBLE -> Double.valueOf(NumberText.floating(text, type));
                case DATE, TIME, TIMESTAMP, TIMESTAMP_TZ ->
                    Long.valueOf(MomentText.parse(text.startsWith("+") ? text.substring(1) : text, type));
                case NULL -> throw new IllegalArgumentException();
            };
        } catch (Failure | IllegalArgumentException | ArithmeticException e) {
            throw new LogFault(
                    "its log gives " + LogFault.excerpt(column.name()) + " the value '" + LogFault.excerpt(text)
                            + "', which does not fit the column's type",
                    e);
        }
    }

    private static Long truth(String text) {
        return switch (Names.fold(text)) {
            case "true" -> 1L;
            case "false" -> 0L;
            default -> throw new IllegalArgumentException();
        };
    }

    private static Object decimal(String text, SqlType type) {
        BigDecimal number = NumberText.exact(text, type).stripTrailingZeros();
        boolean fits = number.scale() <= type.scale()
                && (long) number.precision() - number.scale() <= type.precision() - type.scale();
        if (!fits && number.signum() != 0) {
            throw new ArithmeticException();
        }
        BigDecimal scaled = number.setScale(type.scale(), RoundingMode.UNNECESSARY);
        return type.storage() == SqlType.Storage.LONG
                ? Long.valueOf(scaled.unscaledValue().longValueExact())
                : scaled;
    }

    /** Returns the doubts about the partition values so far. */
    List<String> warnings(String table) {
        return withoutZone.stream()
                .map(column -> table + ", column " + column + ": the log gives times without the zone of their writer,"
                        + " so they are taken as UTC.")
                .toList();
    }
}
