package dev.leastwise.driver.catalog;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.csv.CsvTables;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import dev.leastwise.driver.type.SqlType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Makes the CSV files of a folder agree: first on headers, then on decimal marks, and then on types.
 *
 * <p>They must read a column alike where some of them find a type for it and others leave it as
 * text. A file may be text only for want of evidence: the column is empty there, or its dates do not show their order.
 * Such a file takes the others' type. Failing that, all take the column as text, so that cells keep their spelling.
 */
final class CsvAgreement {
    private static final String TYPES = "types";
    private static final String DATE_ORDER = "dateOrder";

    private final FolderSchema schema;
    private final int column;
    private final Work work;
    private @Nullable String dateOrder;

    private CsvAgreement(FolderSchema schema, int column, Work work) {
        this.schema = schema;
        this.column = column;
        this.work = work;
    }

    /** Returns the files opened so that they agree in one more thing, or null if they agree as far as they can. */
    static @Nullable List<Part> improve(FolderSchema schema, Work work) {
        List<CsvPart> files = CsvPart.among(schema.parts(), work);
        Map<Integer, Part> changes = files.size() < 2 ? Map.of() : HeaderAgreement.changes(files, work);
        changes = changes.isEmpty() ? MarkAgreement.changes(files) : changes;
        if (changes.isEmpty()) {
            return improveTypes(schema, work);
        }
        List<Part> parts = new ArrayList<>(schema.parts());
        changes.forEach(parts::set);
        return parts;
    }

    private static @Nullable List<Part> improveTypes(FolderSchema schema, Work work) {
        for (int column = 0; column < schema.fields().size(); column++) {
            if (schema.fields().get(column).type().kind() == SqlType.Kind.VARCHAR) {
                List<Part> parts = new CsvAgreement(schema, column, work).improve();
                if (parts != null) {
                    return parts;
                }
            }
        }
        return null;
    }

    private @Nullable List<Part> improve() {
        SqlType found = SqlType.NULL;
        for (int part = 0; part < schema.parts().size(); part++) {
            Field field = schema.source(part, column);
            if (field != null && !isText(field.type())) {
                found = ColumnWidening.common(found, field.type());
            }
        }
        if (found.kind() == SqlType.Kind.NULL) {
            return null;
        }
        dateOrder = provenDateOrder();
        List<Part> typed = isText(found) ? null : allAs(found);
        return typed == null ? allAsText() : typed;
    }

    private @Nullable List<Part> allAs(SqlType type) {
        List<Part> parts = new ArrayList<>(schema.parts());
        boolean changed = false;
        for (int i = 0; i < parts.size(); i++) {
            Field field = schema.source(i, column);
            if (field != null && isText(field.type())) {
                Part typed = tryAs(parts.get(i), field, type);
                if (typed == null) {
                    return null;
                }
                parts.set(i, typed);
                changed = true;
            }
        }
        return changed ? parts : null;
    }

    /** Returns a file in which the column is not text, or null if its cells forbid that. */
    private @Nullable Part tryAs(Part part, Field field, SqlType type) {
        int index = part.table().fields(work).stream().map(Field::name).toList().indexOf(field.name());
        Part typed = withType(part, field, type.isInteger() ? SqlType.BIGINT : type);
        try {
            if (typed == null || isText(typed.table().fields(work).get(index).type())) {
                return null;
            }
            part.table().settle(work);
            if (!isText(part.table().fields(work).get(index).type())) {
                return part;
            }
            // An override would read 007 as 7.
            if (type.isNumber() && hasDigit(part.table(), index)) {
                return null;
            }
            typed.table().settle(work);
            return isText(typed.table().fields(work).get(index).type()) ? null : typed;
        } catch (Failure e) {
            if (e.state() == SqlState.BAD_CONVERSION) {
                return null;
            }
            throw e;
        }
    }

    private @Nullable List<Part> allAsText() {
        List<Part> parts = new ArrayList<>(schema.parts());
        boolean changed = false;
        for (int i = 0; i < parts.size(); i++) {
            Field field = schema.source(i, column);
            Part text = field == null || isText(field.type()) ? null : withType(parts.get(i), field, SqlType.VARCHAR);
            if (text != null) {
                parts.set(i, text);
                changed = true;
            }
        }
        return changed ? parts : null;
    }

    /** Returns null for Parquet, and where the column cannot be given the type. Text is final, so the search ends. */
    private @Nullable Part withType(Part part, Field field, SqlType type) {
        CsvOptions options = part.options();
        Map<String, SqlType> agreed = new TreeMap<>(part.agreed());
        if (options == null || SqlType.VARCHAR.equals(agreed.put(field.name(), type))) {
            return null;
        }
        StringJoiner types = new StringJoiner(",");
        if (!options.values().getOrDefault(TYPES, "").isEmpty()) {
            types.add(options.values().get(TYPES));
        }
        agreed.forEach((name, its) -> types.add(name + ":" + its));
        Map<String, String> overrides = new HashMap<>(Map.of(TYPES, types.toString()));
        if (dateOrder != null && agreed.values().stream().anyMatch(ColumnWidening::isMoment)) {
            overrides.put(DATE_ORDER, dateOrder);
        }
        try {
            Table table = CsvTables.open(part.file(), options.with(CsvOptions.parse(overrides)));
            return new Part(part.path(), part.file(), part.partitions(), table, options, agreed);
        } catch (Failure e) {
            // The user has given the column a type, or overrides have no spelling for its name or for this type.
            return null;
        }
    }

    private @Nullable String provenDateOrder() {
        List<String> orders = schema.parts().stream()
                .map(part -> part.table().guesses(work).get(DATE_ORDER))
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        return orders.size() == 1 && !orders.get(0).contains(" ") ? orders.get(0) : null;
    }

    private boolean hasDigit(Table table, int index) {
        try (Batches batches = table.stream(new int[] {index}, work)) {
            int[] row = {0};
            Batches.Batch batch;
            for (int i = 0; (batch = batches.read(i)) != null; i++) {
                Cell cell = batch.columns().get(0).cell(row, 0);
                for (row[0] = 0; row[0] < batch.rowCount(); row[0]++) {
                    if (cell.evaluate() && ((String) cell.object).chars().anyMatch(Character::isDigit)) {
                        return true;
                    }
                }
            }
            return false;
        }
    }

    private static boolean isText(SqlType type) {
        return type.kind() == SqlType.Kind.VARCHAR;
    }
}
