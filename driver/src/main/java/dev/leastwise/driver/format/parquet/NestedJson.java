package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.format.parquet.metadata.NestedShape;
import dev.leastwise.driver.format.parquet.metadata.SchemaNode;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Assembles a value of a nested column from the levels of its leaves, as JSON. */
final class NestedJson {
    private final Leaves leaves;
    private final JsonText json;
    private final ColumnWarnings warnings;
    private @Nullable VariantJson variants;

    NestedJson(Leaves leaves, JsonText json, ColumnWarnings warnings) {
        this.leaves = leaves;
        this.json = json;
        this.warnings = warnings;
    }

    /** Moves past a value if it is NULL. A repeated field never is: where it does not occur, its list is empty. */
    boolean passIfNull(NestedShape value) {
        return !value.node().repeated() && leaves.passIfAbsent(value.node());
    }

    /** Writes the value at which the leaves stand, and moves them past it. */
    void write(NestedShape value) {
        if (passIfNull(value)) {
            json.raw("null");
        } else if (value instanceof NestedShape.Struct struct) {
            writeStruct(struct);
        } else if (value instanceof NestedShape.Sequence list) {
            json.raw("[");
            writeEach(list.repeated(), list);
            json.raw("]");
        } else if (value instanceof NestedShape.Mapping map) {
            json.raw("{");
            writeEach(map.repeated(), map);
            json.raw("}");
        } else if (value instanceof NestedShape.VariantGroup variant) {
            if (variants == null) {
                variants = new VariantJson(leaves, json, warnings);
            }
            variants.write(variant);
        } else {
            json.value(Objects.requireNonNull(value.node().leafType()).sql(), leaves.take(value.node()));
        }
    }

    private void writeStruct(NestedShape.Struct struct) {
        json.raw("{");
        for (int i = 0; i < struct.members().size(); i++) {
            json.key(struct.names().get(i));
            write(struct.members().get(i));
        }
        json.raw("}");
    }

    private void writeEach(SchemaNode repeated, NestedShape container) {
        if (leaves.passIfAbsent(repeated)) {
            return;
        }
        do {
            json.separate();
            if (container instanceof NestedShape.Mapping map) {
                writeEntry(map);
            } else {
                write(((NestedShape.Sequence) container).item());
            }
        } while (leaves.repeats(repeated));
    }

    private void writeEntry(NestedShape.Mapping map) {
        int start = json.length();
        write(map.key());
        json.quoteFrom(start);
        json.raw(":");
        NestedShape value = map.value();
        if (value == null) {
            json.raw("null");
        } else {
            write(value);
        }
    }
}
