package dev.leastwise.linker;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.H_NEWINVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** The class that {@code LambdaMetafactory} would make for one call site. As a nestmate, it may call private methods. */
final class LambdaClass {
    private static final String MARK = "$$Lambda";
    private static final String SOLE = "SOLE";
    private static final Type OBJECT = Type.getType(Object.class);

    private final ClassNode type = new ClassNode();
    private final Type self;
    private final Type[] captured;
    private final Method factory;
    private final Method constructor;

    LambdaClass(ClassNode caller, ClassNode host, InvokeDynamicInsnNode call) {
        self = Type.getObjectType(caller.name + MARK + host.nestMembers.size());
        captured = Type.getArgumentTypes(call.desc);
        factory = new Method("of", call.desc);
        constructor = new Method("<init>", Type.VOID_TYPE, captured);
        String[] interfaces = {factory.getReturnType().getInternalName()};
        type.visit(
                caller.version,
                ACC_FINAL | ACC_SUPER | ACC_SYNTHETIC,
                self.getInternalName(),
                null,
                OBJECT.getInternalName(),
                interfaces);
        type.visitNestHost(host.name);
        writeConstructor();
        writeFactory();
        writeBody(new Method(call.name, ((Type) call.bsmArgs[0]).getDescriptor()), (Handle) call.bsmArgs[1], (Type)
                call.bsmArgs[2]);
    }

    /** A lambda that is serializable, or needs bridges, has another factory and is left to the JVM. */
    static boolean canLink(InvokeDynamicInsnNode call) {
        return call.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory")
                && call.bsm.getName().equals("metafactory");
    }

    static boolean isOne(ClassNode type) {
        return type.name.contains(MARK);
    }

    ClassNode type() {
        return type;
    }

    /** Returns what takes the place of the call site, with the same effect on the stack. */
    MethodInsnNode creation() {
        return new MethodInsnNode(INVOKESTATIC, type.name, factory.getName(), factory.getDescriptor());
    }

    private GeneratorAdapter method(int access, Method method) {
        return new GeneratorAdapter(access, method, null, null, type);
    }

    private void writeConstructor() {
        GeneratorAdapter code = method(ACC_PRIVATE, constructor);
        code.loadThis();
        code.invokeConstructor(OBJECT, Method.getMethod("void <init>()"));
        for (int i = 0; i < captured.length; i++) {
            type.visitField(ACC_PRIVATE | ACC_FINAL, "captured" + i, captured[i].getDescriptor(), null, null);
            code.loadThis();
            code.loadArg(i);
            code.putField(self, "captured" + i, captured[i]);
        }
        code.returnValue();
    }

    /** A lambda that captures nothing is made once. */
    private void writeFactory() {
        GeneratorAdapter code = method(ACC_STATIC, factory);
        if (captured.length > 0) {
            construct(code);
        } else {
            type.visitField(ACC_PRIVATE | ACC_STATIC | ACC_FINAL, SOLE, self.getDescriptor(), null, null);
            GeneratorAdapter once = method(ACC_STATIC, Method.getMethod("void <clinit>()"));
            construct(once);
            once.putStatic(self, SOLE, self);
            once.returnValue();
            code.getStatic(self, SOLE, self);
        }
        code.returnValue();
    }

    private void construct(GeneratorAdapter code) {
        code.newInstance(self);
        code.dup();
        code.loadArgs(0, captured.length);
        code.invokeConstructor(self, constructor);
    }

    /** Takes the interface's method as it is erased, what it calls, and its types at the call site. */
    private void writeBody(Method erased, Handle target, Type specific) {
        GeneratorAdapter code = method(ACC_PUBLIC, erased);
        Type owner = Type.getObjectType(target.getOwner());
        List<Type> parameters = new ArrayList<>(List.of(Type.getArgumentTypes(target.getDesc())));
        Type result = Type.getReturnType(target.getDesc());
        int opcode = target.isInterface() ? INVOKEINTERFACE : INVOKEVIRTUAL;
        if (target.getTag() == H_NEWINVOKESPECIAL) {
            code.newInstance(owner);
            code.dup();
            result = owner;
            opcode = INVOKESPECIAL;
        } else if (target.getTag() == H_INVOKESTATIC) {
            opcode = INVOKESTATIC;
        } else {
            parameters.add(0, owner);
        }
        for (int i = 0; i < captured.length; i++) {
            code.loadThis();
            code.getField(self, "captured" + i, captured[i]);
        }
        for (int i = 0; i < erased.getArgumentTypes().length; i++) {
            code.loadArg(i);
            convert(code, erased.getArgumentTypes()[i], specific.getArgumentTypes()[i]);
            convert(code, specific.getArgumentTypes()[i], parameters.get(captured.length + i));
        }
        code.visitMethodInsn(opcode, target.getOwner(), target.getName(), target.getDesc(), target.isInterface());
        // A result that nobody takes may stay on the stack.
        if (erased.getReturnType().getSort() != Type.VOID) {
            convert(code, result, erased.getReturnType());
        }
        code.returnValue();
    }

    /** Widens, boxes, unboxes or casts the value on the stack. */
    private static void convert(GeneratorAdapter code, Type from, Type to) {
        if (Boxes.isPrimitive(from) && Boxes.isPrimitive(to)) {
            code.cast(from, to);
        } else if (Boxes.isPrimitive(from)) {
            code.valueOf(from);
        } else if (Boxes.isPrimitive(to)) {
            Type unboxed = Boxes.unboxed(from, to);
            code.unbox(unboxed);
            code.cast(unboxed, to);
        } else if (!from.equals(to)) {
            code.checkCast(to);
        }
    }
}
