package dev.leastwise.driver.format.parquet.metadata;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a field of a nested column stands for, once the format's many spellings of lists and maps are seen through. */
public sealed interface NestedShape {
    /** Returns the field whose definition level says whether the value is NULL, and whose leaves hold it. */
    SchemaNode node();

    record Scalar(SchemaNode node) implements NestedShape {}

    record Struct(SchemaNode node, List<String> names, List<NestedShape> members) implements NestedShape {}

    /** A list, with an item for each time that {@code repeated} occurs. A bare repeated field is its own node. */
    record Sequence(SchemaNode node, SchemaNode repeated, NestedShape item) implements NestedShape {}

    record Mapping(
            SchemaNode node,
            SchemaNode repeated,
            NestedShape key,
            @Nullable NestedShape value) implements NestedShape {}

    record VariantGroup(SchemaNode node, SchemaNode metadata, Shredding content) implements NestedShape {}

    static NestedShape of(SchemaNode field) {
        return field.repeated() ? new Sequence(field, field, ofOne(field)) : ofOne(field);
    }

    /** Returns the shape of one occurrence of a field. */
    private static NestedShape ofOne(SchemaNode field) {
        if (field.leafType() != null) {
            return new Scalar(field);
        }
        if (field.annotation().kind() == TypeAnnotation.Kind.VARIANT) {
            SchemaNode metadata = Shredding.metadataOf(field.children());
            Shredding content = Shredding.of(field, true);
            if (metadata != null && content != null) {
                return new VariantGroup(field, metadata, content);
            }
        }
        SchemaNode first = field.children().get(0);
        if (field.children().size() == 1 && first.repeated()) {
            List<SchemaNode> parts = first.children();
            TypeAnnotation.Kind kind = field.annotation().kind();
            if (kind == TypeAnnotation.Kind.LIST) {
                return new Sequence(field, first, isItem(first, field) ? ofOne(first) : of(parts.get(0)));
            }
            if (kind == TypeAnnotation.Kind.MAP && (parts.size() == 1 || parts.size() == 2)) {
                return new Mapping(field, first, of(parts.get(0)), parts.size() == 2 ? of(parts.get(1)) : null);
            }
        }
        List<String> names = new ArrayList<>();
        List<NestedShape> members = new ArrayList<>();
        for (SchemaNode child : field.children()) {
            names.add(child.name());
            members.add(of(child));
        }
        return new Struct(field, names, members);
    }

    /** The format's rules for older lists, in which the repeated field is the item and does not wrap it. */
    private static boolean isItem(SchemaNode repeated, SchemaNode list) {
        return repeated.children().size() != 1
                || repeated.children().get(0).repeated()
                || repeated.name().equals("array")
                || repeated.name().equals(list.name() + "_tuple");
    }
}
