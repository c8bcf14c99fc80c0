package dev.leastwise.driver.format.parquet.metadata;

import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.type.SqlType;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/**
 * How a variant, or a part of one, is spread over leaves. What suits the typed field is there, and the rest is in the
 * variant encoding.
 *
 * @param encoded the leaf called value
 * @param typed the field called typed_value: a leaf, a list or an object
 * @param item how the items are stored, if {@code typed} is a list
 * @param members how the members are stored, by name, if {@code typed} is an object; otherwise empty
 */
public record Shredding(
        SchemaNode node,
        @Nullable SchemaNode encoded,
        @Nullable SchemaNode typed,
        @Nullable Shredding item,
        SortedMap<String, Shredding> members) {

    /** Returns the leaf that holds the names of a variant's members, or null if the group has none. */
    static @Nullable SchemaNode metadataOf(List<SchemaNode> fields) {
        for (SchemaNode field : fields) {
            if (field.name().equals("metadata") && isBytes(field)) {
                return field;
            }
        }
        return null;
    }

    /** Returns null unless a group, without its {@code metadata}, is laid out as the format says. */
    static @Nullable Shredding of(SchemaNode group, boolean hasMetadata) {
        SchemaNode encoded = null;
        SchemaNode typed = null;
        for (SchemaNode field : group.children()) {
            if (field.name().equals("value") && isBytes(field)) {
                encoded = field;
            } else if (field.name().equals("typed_value") && !field.repeated()) {
                typed = field;
            }
        }
        int found = (encoded == null ? 0 : 1) + (typed == null ? 0 : 1);
        if (found == 0 || found + (hasMetadata ? 1 : 0) != group.children().size()) {
            return null;
        }
        SortedMap<String, Shredding> members = new TreeMap<>(Values::compare);
        if (typed == null || typed.leafType() != null) {
            return new Shredding(group, encoded, typed, null, members);
        }
        if (typed.annotation().kind() == TypeAnnotation.Kind.LIST) {
            Shredding item = itemOf(typed);
            return item == null ? null : new Shredding(group, encoded, typed, item, members);
        }
        for (SchemaNode field : typed.children()) {
            Shredding member = field.repeated() ? null : of(field, false);
            if (member == null || members.put(field.name(), member) != null) {
                return null;
            }
        }
        return new Shredding(group, encoded, typed, null, members);
    }

    private static @Nullable Shredding itemOf(SchemaNode list) {
        SchemaNode repeated = list.children().get(0);
        if (list.children().size() != 1
                || !repeated.repeated()
                || repeated.children().size() != 1) {
            return null;
        }
        SchemaNode item = repeated.children().get(0);
        return item.repeated() ? null : of(item, false);
    }

    private static boolean isBytes(SchemaNode field) {
        LeafType type = field.leafType();
        return type != null
                && !field.repeated()
                && type.physical() == Type.BYTE_ARRAY
                && type.sql().kind() == SqlType.Kind.VARBINARY;
    }
}
