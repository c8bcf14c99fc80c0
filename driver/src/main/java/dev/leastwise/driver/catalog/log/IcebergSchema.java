package dev.leastwise.driver.catalog.log;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.type.SqlType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** The columns of an Iceberg table. Iceberg matches them by id, so a name will do only if no other id ever had it. */
final class IcebergSchema {
    /** What version 3 stores beside the columns. */
    private static final Set<String> LINEAGE = Set.of("_row_id", "_last_updated_sequence_number");

    private final List<Snapshot.Declared> columns = new ArrayList<>();

    /** Those whose value, in a file without them, is not NULL but a default or the partition's. */
    private final List<Snapshot.Declared> required = new ArrayList<>();

    private final Map<String, Set<Long>> idsByName = new HashMap<>();
    private final Map<Long, List<Json>> versionsById = new HashMap<>();

    IcebergSchema(Json metadata) {
        Json current = metadata.get("schema");
        List<Json> schemas = metadata.get("schemas").items();
        for (Json schema : schemas) {
            if (schema.get("schema-id").wholeOr(0)
                    == metadata.get("current-schema-id").wholeOr(0)) {
                current = schema;
            }
        }
        if (!schemas.isEmpty() && !current.isPresent()) {
            throw new LogFault("its metadata lacks its current schema");
        }
        for (Json schema : Lists.concat(schemas, List.of(current))) {
            for (Json field : schema.get("fields").items()) {
                long id = field.get("id").whole();
                versionsById.computeIfAbsent(id, key -> new ArrayList<>()).add(field);
                storedNames(field)
                        .forEach(name -> idsByName
                                .computeIfAbsent(name, key -> new HashSet<>())
                                .add(id));
            }
        }
        Set<Long> partitioning = identitySources(metadata);
        for (Json field : current.get("fields").items()) {
            Snapshot.Declared column = declare(field);
            columns.add(column);
            if (field.get("initial-default").isPresent()
                    || partitioning.contains(field.get("id").whole())) {
                required.add(column);
            }
        }
    }

    private static Set<Long> identitySources(Json metadata) {
        List<Json> fields = new ArrayList<>(metadata.get("partition-spec").items());
        metadata.get("partition-specs")
                .items()
                .forEach(spec -> fields.addAll(spec.get("fields").items()));
        return fields.stream()
                .filter(field -> field.get("transform").text().equals("identity"))
                .map(field -> field.get("source-id").whole())
                .collect(Collectors.toSet());
    }

    private Snapshot.Declared declare(Json field) {
        String name = field.get("name").text();
        Set<String> members = members(field);
        Set<String> stored = new HashSet<>();
        for (Json version :
                Objects.requireNonNull(versionsById.get(field.get("id").whole()))) {
            stored.addAll(storedNames(version));
            if (!members.containsAll(members(version))) {
                throw new LogFault("the fields inside its column " + LogFault.excerpt(name) + " have changed");
            }
        }
        if (DeclaredTypes.nestedFields(field.get("type")).stream()
                .anyMatch(member -> member.get("initial-default").isPresent())) {
            throw new LogFault("a field inside its column " + LogFault.excerpt(name) + " has a default");
        }
        if (stored.stream()
                .anyMatch(each -> idsByName.getOrDefault(each, Set.of()).size() > 1)) {
            throw new LogFault("its column " + LogFault.excerpt(name) + " shares a name with another, past or present");
        }
        return new Snapshot.Declared(name, DeclaredTypes.of(field.get("type"), SqlType.TIMESTAMP), Set.copyOf(stored));
    }

    private static Set<String> members(Json field) {
        return DeclaredTypes.nestedFields(field.get("type")).stream()
                .map(member ->
                        member.get("id").whole() + " " + member.get("name").text())
                .collect(Collectors.toSet());
    }

    /** Iceberg's writers store a name as Avro allows it, so "2 b" as _2_x20b. */
    private static List<String> storedNames(Json field) {
        String name = field.get("name").text();
        StringBuilder avro = new StringBuilder(!name.isEmpty() && Character.isDigit(name.charAt(0)) ? "_" : "");
        for (int i = 0; i < name.length(); i++) {
            char next = name.charAt(i);
            avro.append(
                    Character.isLetterOrDigit(next) || next == '_'
                            ? String.valueOf(next)
                            : "_x" + Integer.toHexString(next));
        }
        return List.of(Names.fold(name), Names.fold(avro.toString()));
    }

    /** Returns none if the metadata has no schema. */
    List<Snapshot.Declared> columns() {
        return columns;
    }

    /** Fails unless the names in a file tell all its values. */
    void check(String file, List<Field> fields) {
        List<String> names = Lists.map(fields, field -> Names.fold(field.name()));
        for (String name : names) {
            if (!columns.isEmpty() && !idsByName.containsKey(name) && !LINEAGE.contains(name)) {
                throw new LogFault(
                        file + " has the column " + LogFault.excerpt(name) + ", which none of its schemas has");
            }
        }
        for (Snapshot.Declared column : required) {
            if (Collections.disjoint(column.storedNames(), names)) {
                throw new LogFault(file + " leaves the column " + LogFault.excerpt(column.name())
                        + " to a default or to its partition");
            }
        }
    }
}
