package dev.leastwise.driver.format.parquet.metadata;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A field of a file's schema: a leaf, which has a chunk of values in each row group, or a group of fields.
 *
 * @param definition the definition level at which this field is present
 * @param repetition the number of repeated fields from the root down to this one, itself included
 * @param firstLeaf the number of the first leaf at or under this field
 * @param leafCount the number of leaves at or under this field
 * @param leafType null for a group
 */
public record SchemaNode(
        String name,
        boolean repeated,
        TypeAnnotation annotation,
        int definition,
        int repetition,
        int firstLeaf,
        int leafCount,
        @Nullable LeafType leafType,
        List<SchemaNode> children) {

    /** Returns whether a field of the root has one plain value, or NULL, in each row. */
    public boolean isFlat() {
        return leafType != null && !repeated;
    }

    /** Returns the type that a field of the root has as a column. */
    public LeafType columnType() {
        return leafType == null || repeated ? LeafType.JSON : leafType;
    }

    public List<SchemaNode> leaves() {
        if (leafType != null) {
            return List.of(this);
        }
        List<SchemaNode> leaves = new ArrayList<>();
        for (SchemaNode child : children) {
            leaves.addAll(child.leaves());
        }
        return leaves;
    }
}
