package dev.leastwise.driver.released;

import static java.util.stream.Collectors.joining;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * What a caller can see of a type, as lines of {@code type: fact}. Each line holds one fact, so that an addition changes
 * no other line. The JDK's own {@code toGenericString} is not used, since its text differs between JDKs.
 */
final class Signatures {
    private static final int KEPT_MODIFIERS =
            Modifier.PUBLIC | Modifier.PROTECTED | Modifier.STATIC | Modifier.FINAL | Modifier.ABSTRACT;

    private final Class<?> type;
    private final SortedSet<String> lines = new TreeSet<>();

    private Signatures(Class<?> type) {
        this.type = type;
    }

    /** Returns the lines of a type and of the types inside it, or none if it is hidden. */
    static SortedSet<String> of(Class<?> type) {
        Signatures signatures = new Signatures(type);
        if (isVisible(type.getModifiers())) {
            signatures.addDeclaration();
            signatures.addMembers();
            Stream.of(type.getDeclaredClasses()).forEach(nested -> signatures.lines.addAll(of(nested)));
        }
        return signatures.lines;
    }

    private void addDeclaration() {
        add(modifiers(type.getModifiers())
                + (type.isSealed() ? " sealed " : " ")
                + kind()
                + variables(type.getTypeParameters()));
        Stream.concat(Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
                .filter(parent -> !parent.equals(Object.class))
                .forEach(parent -> add("is a " + name(parent)));
        if (type.isSealed()) {
            Stream.of(type.getPermittedSubclasses()).forEach(child -> add("permits " + name(child)));
        }
        if (type.isRecord()) {
            add(Stream.of(type.getRecordComponents())
                    .map(component -> name(component.getGenericType()) + " " + component.getName())
                    .collect(joining(", ", "components (", ")")));
        }
        if (type.isEnum()) {
            Object[] constants = type.getEnumConstants();
            for (int i = 0; i < constants.length; i++) {
                add("constant " + i + " " + ((Enum<?>) constants[i]).name());
            }
        }
    }

    private String kind() {
        if (type.isInterface()) {
            return "interface";
        }
        return type.isEnum() ? "enum" : type.isRecord() ? "record" : "class";
    }

    /** Includes what is inherited from our own types, so that a member may move up. */
    private void addMembers() {
        Stream.concat(Stream.of(type.getFields()), Stream.of(type.getDeclaredFields()))
                .filter(field -> isVisible(field.getModifiers()) && isOurs(field.getDeclaringClass()))
                .filter(field -> !field.isEnumConstant())
                .forEach(field -> add(field(field)));
        Stream.of(type.getDeclaredConstructors(), type.getDeclaredMethods(), type.getMethods())
                .<Executable>flatMap(Stream::of)
                .filter(member -> isVisible(member.getModifiers()) && isOurs(member.getDeclaringClass()))
                .filter(member -> !member.isSynthetic())
                .forEach(member -> add(executable(member)));
    }

    private static String field(Field field) {
        String text = modifiers(field.getModifiers()) + " " + name(field.getGenericType()) + " " + field.getName();
        boolean inlined = Modifier.isStatic(field.getModifiers())
                && Modifier.isFinal(field.getModifiers())
                && (field.getType().isPrimitive() || field.getType() == String.class);
        try {
            return inlined ? text + " = " + field.get(null) : text;
        } catch (IllegalAccessException e) {
            throw new LinkageError(text, e);
        }
    }

    private String executable(Executable member) {
        // In a final class, it makes no difference whether a method is final.
        int modifiers = member.getModifiers() & ~(type.getModifiers() & Modifier.FINAL);
        String name = member instanceof Constructor
                ? "new"
                : name(((Method) member).getGenericReturnType()) + " " + member.getName();
        String parameters = Stream.of(member.getGenericParameterTypes())
                .map(Signatures::name)
                .collect(joining(", ", "(", ")"));
        String thrown = Stream.of(member.getGenericExceptionTypes())
                .map(Signatures::name)
                .sorted()
                .collect(joining(", "));
        return modifiers(modifiers) + variables(member.getTypeParameters()) + " " + name
                + (member.isVarArgs() ? parameters.replace("[])", "...)") : parameters)
                + (thrown.isEmpty() ? "" : " throws " + thrown);
    }

    private static String variables(TypeVariable<?>[] variables) {
        return variables.length == 0
                ? ""
                : Stream.of(variables)
                        .map(variable -> variable.getName() + " extends "
                                + Stream.of(variable.getBounds())
                                        .map(Signatures::name)
                                        .collect(joining(" & ")))
                        .collect(joining(", ", " <", ">"));
    }

    private static String name(Type type) {
        return type.getTypeName().replace("java.lang.", "").replace("dev.leastwise.", "");
    }

    private static String modifiers(int modifiers) {
        return Modifier.toString(modifiers & KEPT_MODIFIERS);
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    private static boolean isOurs(Class<?> type) {
        return type.getName().startsWith("dev.leastwise.");
    }

    private void add(String fact) {
        lines.add(name(type) + ": " + fact);
    }
}
