package dev.leastwise.linker;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds linked classes to what the JVM makes of the same ones. */
class LinkerTest {
    private static final String SAMPLE = """
            import java.util.*;
            import java.util.function.*;

            public class Sample implements Supplier<List<Object>> {
                record All(boolean z, byte b, char c, short s, int i, long j, float f, double d, String t, int[] a) {}
                record None() {}
                interface Greets {
                    private String name() { return "x"; }
                    default Supplier<String> greeter() { return this::name; }
                }
                class Inner {
                    LongBinaryOperator sum(double half, long more) { return (a, b) -> a + b + secret + more + (long) half; }
                }

                private final int secret = 7;
                private Sample(int unused) {}
                public Sample() {}
                private static long twice(long value) { return 2 * value; }
                private static Runnable constant() { return () -> {}; }

                @SuppressWarnings({"unchecked", "rawtypes"})
                public List<Object> get() {
                    List<Object> seen = new ArrayList<>();
                    seen.add(new Inner().sum(2.5, 1L << 40).applyAsLong(1, 2));
                    seen.add(new Greets() {}.greeter().get());
                    seen.add(((Function<Integer, Object>) Sample::twice).apply(4));
                    seen.add(((IntToDoubleFunction) Sample::twice).applyAsDouble(4));
                    seen.add(((ToLongFunction<Character>) Sample::twice).applyAsLong('a'));
                    seen.add(((ToLongFunction<Optional<Integer>>) Optional::get).applyAsLong(Optional.of(3)));
                    seen.add(((IntFunction<String>) Objects::toString).apply(5));
                    seen.add(((Function<Integer, Sample>) Sample::new).apply(1).secret);
                    seen.add(((IntFunction<long[]>) long[]::new).apply(3).length);
                    seen.add(((Supplier<String>) (Supplier<String> & java.io.Serializable) () -> "left").get());
                    ((Consumer<String>) seen::add).accept("added");
                    ((LongConsumer) Sample::twice).accept(1);
                    seen.add(constant() == constant());
                    try {
                        ((Function) (Function<String, String>) Objects::toString).apply(1);
                    } catch (ClassCastException e) {
                        seen.add("cast");
                    }
                    int[] array = {};
                    List<Object> records = new ArrayList<>(Arrays.asList(new None(), new None(), "other"));
                    for (double d : new double[] {0.0, -0.0, Double.NaN, Double.NaN}) {
                        for (String t : new String[] {null, new String("t")}) {
                            records.add(new All(t == null, (byte) -1, 'c', (short) 2, 3, 1L << 33, (float) d, d, t, null));
                            seen.add(records.get(records.size() - 1).hashCode());
                            records.add(new All(true, (byte) 0, 'c', (short) 0, 0, 0, 0, d, t, t == null ? array : new int[0]));
                        }
                    }
                    for (Object left : records) {
                        seen.add(left.equals(null));
                        records.forEach(right -> seen.add(left.equals(right)));
                    }
                    seen.add(records.get(3).toString());
                    return seen;
                }
            }""";

    @TempDir
    Path folder;

    private void compile(String source) throws IOException {
        Path file = Files.writeString(folder.resolve("Sample.java"), source);
        assertEquals(
                0,
                ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "--release", "17", "-proc:none", file.toString()));
    }

    private Object run() throws IOException, ReflectiveOperationException {
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
            return ((Supplier<?>) loader.loadClass("Sample").getConstructor().newInstance()).get();
        }
    }

    private Map<String, String> link() throws IOException {
        Linker.main(new String[] {folder.toString()});
        Map<String, String> classes = new TreeMap<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file :
                    files.filter(each -> each.toString().endsWith(".class")).toList()) {
                classes.put(file.getFileName().toString(), Files.readString(file, StandardCharsets.ISO_8859_1));
            }
        }
        return classes;
    }

    @Test
    void linkedCodeMeansTheSame() throws IOException, ReflectiveOperationException {
        compile(SAMPLE);
        Object expected = run();
        Map<String, String> classes = link();
        assertEquals(expected, run());
        classes.forEach((name, bytes) -> assertFalse(bytes.contains("metafactory"), name));
        assertTrue(classes.get("Sample$All.class").contains("java/util/Objects"));
    }

    @Test
    void aSecondRunChangesNothing() throws IOException {
        compile(SAMPLE);
        Map<String, String> once = link();
        assertEquals(once, link());
    }

    @Test
    void removesTheLambdasOfAClassThatWasCompiledAgain() throws IOException {
        compile("public class Sample { Runnable first = () -> {}, second = () -> {}; }");
        assertEquals(3, link().size());
        compile("public class Sample { Runnable first = () -> {}; }");
        assertEquals(List.of("Sample$$Lambda0.class", "Sample.class"), List.copyOf(link().keySet()));
    }
}
