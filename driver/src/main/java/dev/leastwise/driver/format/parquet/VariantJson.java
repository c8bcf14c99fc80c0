package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.format.parquet.metadata.CorruptData;
import dev.leastwise.driver.format.parquet.metadata.NestedShape;
import dev.leastwise.driver.format.parquet.metadata.SchemaNode;
import dev.leastwise.driver.format.parquet.metadata.Shredding;
import dev.leastwise.driver.format.parquet.metadata.UnfitValue;
import dev.leastwise.driver.format.parquet.metadata.UnsupportedFeature;
import dev.leastwise.driver.type.Bytes;
import dev.leastwise.driver.type.SqlType;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.apache.parquet.variant.Variant;
import org.jspecify.annotations.Nullable;

/** Writes a VARIANT as JSON, with its shredded parts put back, so that the text is the same however it was stored. */
final class VariantJson {
    /** As deep as Spark and Jackson parse JSON. */
    private static final int DEEPEST = 1000;

    private static final String TWICE = "a variant has two values for one of its parts";

    private final Leaves leaves;
    private final JsonText json;
    private final ColumnWarnings warnings;

    /** The names that the encoded parts of the current variant refer to. */
    private byte[] metadata = {};

    VariantJson(Leaves leaves, JsonText json, ColumnWarnings warnings) {
        this.leaves = leaves;
        this.json = json;
        this.warnings = warnings;
    }

    void write(NestedShape.VariantGroup variant) {
        metadata = leaves.take(variant.metadata()) instanceof Bytes names ? names.array() : new byte[0];
        try {
            writeShredded(variant.content());
        } catch (UnsupportedOperationException e) {
            throw new UnsupportedFeature("a version of VARIANT, or a type within one, that is newer than this driver");
        } catch (IllegalArgumentException
                | IllegalStateException
                | IndexOutOfBoundsException
                | NegativeArraySizeException
                | BufferUnderflowException e) {
            throw new CorruptData("a variant is malformed", e);
        }
    }

    /** Where a value is needed and both forms of it are absent, the format says that it is null. */
    private void writeShredded(Shredding part) {
        if (passIfMissing(part)) {
            json.raw("null");
            return;
        }
        Variant encoded = part.encoded() != null && leaves.take(part.encoded()) instanceof Bytes bytes
                ? new Variant(bytes.array(), metadata)
                : null;
        SchemaNode typed = part.typed();
        if (typed == null || leaves.passIfAbsent(typed)) {
            CorruptData.unless(encoded != null, "its parts differ on whether a value is there");
            writeEncoded(Objects.requireNonNull(encoded), 0);
        } else if (!part.members().isEmpty()) {
            writeMembers(part, encoded);
        } else {
            CorruptData.unless(encoded == null, TWICE);
            if (part.item() != null) {
                writeItems(typed.children().get(0), part.item());
            } else {
                json.value(Objects.requireNonNull(typed.leafType()).sql(), leaves.take(typed));
            }
        }
    }

    private boolean passIfMissing(Shredding part) {
        SchemaNode encoded = part.encoded();
        SchemaNode typed = part.typed();
        if ((encoded != null && !leaves.isAbsent(encoded)) || (typed != null && !leaves.isAbsent(typed))) {
            return false;
        }
        return (encoded == null || leaves.passIfAbsent(encoded)) && (typed == null || leaves.passIfAbsent(typed));
    }

    private void writeItems(SchemaNode repeated, Shredding item) {
        json.raw("[");
        if (!leaves.passIfAbsent(repeated)) {
            do {
                json.separate();
                writeShredded(item);
            } while (leaves.repeats(repeated));
        }
        json.raw("]");
    }

    /** Merges the shredded members with the {@code others}. Both are in the order of their names. */
    private void writeMembers(Shredding object, @Nullable Variant others) {
        CorruptData.unless(others == null || others.getType() == Variant.Type.OBJECT, TWICE);
        int count = others == null ? 0 : others.numObjectElements();
        Iterator<Map.Entry<String, Shredding>> shredded =
                object.members().entrySet().iterator();
        Map.Entry<String, Shredding> next = shredded.next();
        json.raw("{");
        for (int i = 0; i <= count; i++) {
            Variant.ObjectField other = others == null || i == count ? null : others.getFieldAtIndex(i);
            while (next != null && (other == null || Values.compare(next.getKey(), other.key) < 0)) {
                if (!passIfMissing(next.getValue())) {
                    json.key(next.getKey());
                    writeShredded(next.getValue());
                }
                next = shredded.hasNext() ? shredded.next() : null;
            }
            if (other != null) {
                CorruptData.unless(!object.members().containsKey(other.key), TWICE);
                json.key(other.key);
                writeEncoded(other.value, 1);
            }
        }
        json.raw("}");
    }

    private void writeEncoded(Variant value, int depth) {
        if (depth > DEEPEST) {
            throw new UnfitValue("a variant is nested more than " + DEEPEST + " levels deep");
        }
        Variant.Type type = value.getType();
        if (type == Variant.Type.OBJECT) {
            json.raw("{");
            for (int i = 0; i < value.numObjectElements(); i++) {
                Variant.ObjectField member = value.getFieldAtIndex(i);
                json.key(member.key);
                writeEncoded(member.value, depth + 1);
            }
            json.raw("}");
        } else if (type == Variant.Type.ARRAY) {
            json.raw("[");
            for (int i = 0; i < value.numArrayElements(); i++) {
                json.separate();
                writeEncoded(value.getElementAtIndex(i), depth + 1);
            }
            json.raw("]");
        } else {
            writeScalar(value);
        }
    }

    private void writeScalar(Variant value) {
        switch (value.getType()) {
            case NULL -> json.raw("null");
            case BOOLEAN -> json.raw(Boolean.toString(value.getBoolean()));
            case BYTE, SHORT, INT, LONG -> json.raw(Long.toString(value.getLong()));
            case DECIMAL4, DECIMAL8, DECIMAL16 -> json.raw(value.getDecimal().toPlainString());
            case FLOAT -> json.value(SqlType.REAL, (double) value.getFloat());
            case DOUBLE -> json.value(SqlType.DOUBLE, value.getDouble());
            case STRING -> json.string(value.getString());
            case UUID -> json.string(value.getUUID().toString());
            case BINARY -> {
                ByteBuffer stored = value.getBinary();
                byte[] bytes = new byte[stored.remaining()];
                stored.get(bytes);
                json.value(SqlType.VARBINARY, new Bytes(bytes));
            }
            case DATE -> writeMoment(SqlType.DATE, value.getLong());
            case TIMESTAMP_NTZ -> writeMoment(SqlType.TIMESTAMP, value.getLong());
            case TIMESTAMP_TZ -> writeMoment(SqlType.TIMESTAMP_TZ, value.getLong());
            case TIMESTAMP_NANOS_NTZ -> writeMoment(SqlType.TIMESTAMP_NANOS, value.getLong());
            case TIMESTAMP_NANOS_TZ -> writeMoment(SqlType.TIMESTAMP_TZ_NANOS, value.getLong());
            case TIME -> {
                long micros = value.getLong();
                if (micros < 0 || micros > TimeUnit.DAYS.toMicros(1)) {
                    throw new UnfitValue(micros, SqlType.TIME);
                }
                json.value(SqlType.TIME, TimeUnit.MICROSECONDS.toNanos(micros));
            }
            case OBJECT, ARRAY -> throw new AssertionError();
        }
    }

    private void writeMoment(SqlType type, long stored) {
        if (StoredMoments.isInfinite(type, stored)) {
            warnings.raise(ColumnWarnings.Doubt.INFINITY);
        }
        json.value(type, stored);
    }
}
