package dev.leastwise.driver.expr;

import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Keeps what a pattern and its options last compiled to, since they are nearly always constants. */
final class Compiled<T> {
    private final BiFunction<String, String, T> compiler;
    private String pattern = "";
    private String options = "";
    private @Nullable T result;

    Compiled(BiFunction<String, String, T> compiler) {
        this.compiler = compiler;
    }

    T get(String newPattern, String newOptions) {
        T known = result;
        if (known == null || !newPattern.equals(pattern) || !newOptions.equals(options)) {
            known = compiler.apply(newPattern, newOptions);
            result = known;
            pattern = newPattern;
            options = newOptions;
        }
        return known;
    }
}
