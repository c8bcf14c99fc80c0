package dev.leastwise.driver.format.parquet.metadata;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.format.Fields;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.SchemaElement;

/** Builds the tree of fields from the footer's list, in which each group is followed by its children. */
final class SchemaReader {
    private final List<SchemaElement> elements;
    private final SparkMetadata spark;
    private final boolean sparkVariants;
    private final String fileName;
    private int next;
    private int leafCount;

    private SchemaReader(List<SchemaElement> elements, SparkMetadata spark, String fileName) {
        this.elements = elements;
        this.spark = spark;
        this.sparkVariants = spark.hasVariants();
        this.fileName = fileName;
    }

    /** Returns the root. */
    static SchemaNode read(List<SchemaElement> elements, SparkMetadata spark, String fileName) {
        SchemaReader reader = new SchemaReader(elements, spark, fileName);
        SchemaNode root = reader.node(0, 0, 0);
        CorruptData.unless(reader.next == elements.size(), "the schema has fields outside its root");
        return root;
    }

    private SchemaNode node(int depth, int parentDefinition, int parentRepetition) {
        CorruptData.unless(next < elements.size(), "the schema has too few fields");
        SchemaElement element = elements.get(next++);
        int childCount = element.getNum_children();
        CorruptData.unless(childCount <= elements.size() - next, "the schema has too few fields");
        checkLimits(depth, childCount);
        boolean repeated = depth > 0 && element.getRepetition_type() == FieldRepetitionType.REPEATED;
        boolean optional = depth > 0 && element.getRepetition_type() == FieldRepetitionType.OPTIONAL;
        int definition = parentDefinition + (repeated || optional ? 1 : 0);
        int repetition = parentRepetition + (repeated ? 1 : 0);
        int firstLeaf = leafCount;
        TypeAnnotation annotation = TypeAnnotation.of(element);
        LeafType leafType = null;
        if (depth > 0 && childCount <= 0 && element.isSetType()) {
            leafType = LeafType.of(element.getType(), element.getType_length(), annotation);
            leafType = leafType.in(spark.calendarOf(leafType));
            leafCount++;
        }
        List<SchemaNode> children = new ArrayList<>();
        for (int i = 0; i < childCount; i++) {
            SchemaNode child = node(depth + 1, definition, repetition);
            // A group without leaves stores nothing, not even whether it is present.
            if (child.leafCount() > 0) {
                children.add(child);
            }
        }
        return new SchemaNode(
                element.getName(),
                repeated,
                isSparkVariant(children, definition) ? TypeAnnotation.VARIANT : annotation,
                definition,
                repetition,
                firstLeaf,
                leafCount - firstLeaf,
                leafType,
                children);
    }

    /** Spark writes the metadata of a variant as required, and the members of a struct as optional by default. */
    private boolean isSparkVariant(List<SchemaNode> fields, int definition) {
        SchemaNode metadata = sparkVariants ? Shredding.metadataOf(fields) : null;
        return metadata != null && metadata.definition() == definition;
    }

    private void checkLimits(int depth, int childCount) {
        if (depth > Limits.NESTING) {
            throw new Failure(
                    SqlState.LIMIT_EXCEEDED,
                    fileName + " has a column nested more than " + Limits.NESTING
                            + " levels deep, which is the limit.");
        }
        if (depth == 0) {
            Fields.checkCount(childCount, fileName);
        }
    }
}
