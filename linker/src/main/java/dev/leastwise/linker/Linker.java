package dev.leastwise.linker;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Does at build time what a JVM would do on first use: it makes a class for each lambda, and writes out the
 * {@code equals} and {@code hashCode} of each record. The code means the same with or without this step.
 */
public final class Linker {
    private final Path folder;
    private final Map<String, ClassNode> classes = new LinkedHashMap<>();
    private final Map<String, ClassNode> changed = new LinkedHashMap<>();

    private Linker(Path folder) {
        this.folder = folder;
    }

    /** Takes a folder of classes, and rewrites them in place. A second run changes nothing. */
    public static void main(String[] args) throws IOException {
        new Linker(Path.of(args[0])).run();
    }

    private void run() throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(each -> each.toString().endsWith(".class"))
                    .sorted()
                    .toList()) {
                ClassNode type = new ClassNode();
                new ClassReader(Files.readAllBytes(file)).accept(type, 0);
                classes.put(type.name, type);
            }
        }
        for (ClassNode type : classes.values()) {
            for (MethodNode method : type.methods) {
                link(type, method);
            }
        }
        for (ClassNode type : changed.values()) {
            ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
            type.accept(writer);
            Files.write(fileOf(type), writer.toByteArray());
        }
        for (ClassNode type : classes.values()) {
            if (LambdaClass.isOne(type) && !isMember(type)) {
                Files.delete(fileOf(type));
            }
        }
    }

    private void link(ClassNode type, MethodNode method) {
        for (AbstractInsnNode instruction : method.instructions.toArray()) {
            if (instruction instanceof InvokeDynamicInsnNode call && LambdaClass.canLink(call)) {
                ClassNode host = hostOf(type);
                host.nestMembers = Objects.requireNonNullElseGet(host.nestMembers, ArrayList::new);
                LambdaClass lambda = new LambdaClass(type, host, call);
                host.nestMembers.add(lambda.type().name);
                method.instructions.set(call, lambda.creation());
                List.of(type, host, lambda.type()).forEach(each -> changed.put(each.name, each));
            } else if (instruction instanceof InvokeDynamicInsnNode call && RecordMethods.canLink(call)) {
                RecordMethods.write(type, method, call);
                changed.put(type.name, type);
            }
        }
    }

    private ClassNode hostOf(ClassNode type) {
        return type.nestHostClass == null ? type : Objects.requireNonNull(classes.get(type.nestHostClass));
    }

    /** A lambda's class is left over if the compiler has since replaced or removed its host. */
    private boolean isMember(ClassNode lambda) {
        ClassNode host = classes.get(lambda.nestHostClass);
        return host != null && host.nestMembers != null && host.nestMembers.contains(lambda.name);
    }

    private Path fileOf(ClassNode type) {
        return folder.resolve(type.name + ".class");
    }
}
