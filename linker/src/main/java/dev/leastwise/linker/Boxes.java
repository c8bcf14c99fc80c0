package dev.leastwise.linker;

import java.util.List;
import java.util.stream.Stream;
import org.objectweb.asm.Type;

/** The primitive types and their wrappers. */
final class Boxes {
    private static final List<Type> PRIMITIVES =
            types(boolean.class, char.class, byte.class, short.class, int.class, long.class, float.class, double.class);
    private static final List<Type> WRAPPERS = types(
            Boolean.class,
            Character.class,
            Byte.class,
            Short.class,
            Integer.class,
            Long.class,
            Float.class,
            Double.class);

    private Boxes() {}

    private static List<Type> types(Class<?>... classes) {
        return Stream.of(classes).map(Type::getType).toList();
    }

    static boolean isPrimitive(Type type) {
        return PRIMITIVES.contains(type);
    }

    static Type of(Type primitive) {
        return WRAPPERS.get(PRIMITIVES.indexOf(primitive));
    }

    static Type unboxed(Type reference, Type ifNoWrapper) {
        return WRAPPERS.contains(reference) ? PRIMITIVES.get(WRAPPERS.indexOf(reference)) : ifNoWrapper;
    }
}
