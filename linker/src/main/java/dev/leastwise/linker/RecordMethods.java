package dev.leastwise.linker;

import static org.objectweb.asm.Opcodes.F_SAME;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** The {@code equals} and {@code hashCode} that {@code ObjectMethods} would make for a record. */
final class RecordMethods {
    private static final Type OBJECTS = Type.getType(Objects.class);

    private final Type record;
    private final List<Handle> fields;
    private final GeneratorAdapter code;

    private RecordMethods(Type record, List<Handle> fields, GeneratorAdapter code) {
        this.record = record;
        this.fields = fields;
        this.code = code;
    }

    /** No query calls {@code toString}, so that is left to the JVM. */
    static boolean canLink(InvokeDynamicInsnNode call) {
        return call.bsm.getOwner().equals("java/lang/runtime/ObjectMethods") && !call.name.equals("toString");
    }

    /** Replaces the body of a method, which is just that call. */
    static void write(ClassNode type, MethodNode method, InvokeDynamicInsnNode call) {
        method.instructions.clear();
        method.localVariables = new ArrayList<>();
        RecordMethods writer = new RecordMethods(
                Type.getObjectType(type.name),
                Arrays.stream(call.bsmArgs).skip(2).map(Handle.class::cast).toList(),
                new GeneratorAdapter(method.access, new Method(method.name, method.desc), method));
        if (call.name.equals("equals")) {
            writer.writeEquals();
        } else {
            writer.writeHashCode();
        }
    }

    private void writeHashCode() {
        code.push(0);
        for (Handle field : fields) {
            code.push(31);
            code.math(GeneratorAdapter.MUL, Type.INT_TYPE);
            code.loadThis();
            Type type = read(field);
            if (Boxes.isPrimitive(type)) {
                code.invokeStatic(Boxes.of(type), new Method("hashCode", Type.INT_TYPE, new Type[] {type}));
            } else {
                code.invokeStatic(OBJECTS, Method.getMethod("int hashCode(Object)"));
            }
            code.math(GeneratorAdapter.ADD, Type.INT_TYPE);
        }
        code.returnValue();
    }

    private void writeEquals() {
        Label differs = new Label();
        code.loadArg(0);
        code.instanceOf(record);
        code.ifZCmp(GeneratorAdapter.EQ, differs);
        for (Handle field : fields) {
            code.loadThis();
            Type type = read(field);
            code.loadArg(0);
            code.checkCast(record);
            read(field);
            if (Boxes.isPrimitive(type)) {
                code.invokeStatic(Boxes.of(type), new Method("compare", Type.INT_TYPE, new Type[] {type, type}));
                code.ifZCmp(GeneratorAdapter.NE, differs);
            } else {
                code.invokeStatic(OBJECTS, Method.getMethod("boolean equals(Object, Object)"));
                code.ifZCmp(GeneratorAdapter.EQ, differs);
            }
        }
        code.push(true);
        code.returnValue();
        code.mark(differs);
        code.getDelegate().visitFrame(F_SAME, 0, null, 0, null);
        code.push(false);
        code.returnValue();
    }

    private Type read(Handle field) {
        Type type = Type.getType(field.getDesc());
        code.getField(record, field.getName(), type);
        return type;
    }
}
