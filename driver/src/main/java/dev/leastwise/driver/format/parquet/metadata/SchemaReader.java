package dev.leastwise.driver.format.parquet.metadata;

import static dev.leastwise.driver.format.parquet.metadata.ThriftReader.END;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.format.Fields;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds the tree of fields from the footer's list, in which each group is followed by its children. */
final class SchemaReader {
    private static final int REQUIRED = 0;
    private static final int REPEATED = 2;

    private final ThriftReader in;
    private final String fileName;
    private int elementsLeft;
    private int leafCount;

    private SchemaReader(ThriftReader in, String fileName) {
        this.in = in;
        this.fileName = fileName;
        this.elementsLeft = in.list();
    }

    /** Returns the root. */
    static SchemaNode read(ThriftReader in, String fileName) {
        SchemaReader reader = new SchemaReader(in, fileName);
        SchemaNode root = reader.node(0, 0, 0);
        CorruptData.unless(reader.elementsLeft == 0, "the schema has fields outside its root");
        return root;
    }

    private SchemaNode node(int depth, int parentDefinition, int parentRepetition) {
        CorruptData.unless(elementsLeft-- > 0, "the schema has too few fields");
        Element element = new Element(in);
        CorruptData.unless(element.childCount <= elementsLeft, "the schema has too few fields");
        checkLimits(depth, element.childCount);
        boolean repeated = depth > 0 && element.repetition == REPEATED;
        int definition = parentDefinition + (depth > 0 && element.repetition != REQUIRED ? 1 : 0);
        int repetition = parentRepetition + (repeated ? 1 : 0);
        int firstLeaf = leafCount;
        LeafType leafType = null;
        if (depth > 0 && element.childCount <= 0 && element.physical != null) {
            leafType = LeafType.of(element.physical, element.fixedLength, element.annotation);
            leafCount++;
        }
        List<SchemaNode> children = new ArrayList<>();
        for (int i = 0; i < element.childCount; i++) {
            SchemaNode child = node(depth + 1, definition, repetition);
            // A group without leaves stores nothing, not even whether it is present.
            if (child.leafCount() > 0) {
                children.add(child);
            }
        }
        return new SchemaNode(
                element.name,
                repeated,
                element.annotation,
                definition,
                repetition,
                firstLeaf,
                leafCount - firstLeaf,
                leafType,
                children);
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

    /** The format's SchemaElement. */
    private static final class Element {
        String name = "";

        @Nullable
        PhysicalType physical;

        int fixedLength;
        int repetition = REQUIRED;
        int childCount;
        TypeAnnotation annotation = TypeAnnotation.NONE;

        Element(ThriftReader in) {
            int converted = -1;
            int scale = 0;
            int precision = 0;
            for (int id = in.firstField(); id != END; id = in.nextField(id)) {
                switch (id) {
                    case 1 -> physical = PhysicalType.of(in.int32());
                    case 2 -> fixedLength = in.int32();
                    case 3 -> repetition = in.int32();
                    case 4 -> name = in.string();
                    case 5 -> childCount = in.int32();
                    case 6 -> converted = in.int32();
                    case 7 -> scale = in.int32();
                    case 8 -> precision = in.int32();
                    case 10 -> annotation = TypeAnnotation.read(in);
                    default -> in.skip();
                }
            }
            CorruptData.unless(repetition >= REQUIRED && repetition <= REPEATED, "a field has an unknown repetition");
            // parquet-java writes the logical type of NULLs where a converted type, such as INTERVAL, has none.
            if (annotation.kind() == TypeAnnotation.Kind.NONE
                    || (annotation.kind() == TypeAnnotation.Kind.ALWAYS_NULL && converted >= 0)) {
                annotation = TypeAnnotation.converted(converted, precision, scale);
            }
        }
    }
}
