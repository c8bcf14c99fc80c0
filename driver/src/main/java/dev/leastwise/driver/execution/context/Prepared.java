package dev.leastwise.driver.execution.context;

import java.util.function.Function;
import java.util.function.Supplier;

/** A step whose choices are made: what there is to say about it, and the work that is left. */
public record Prepared<T>(Findings findings, Supplier<T> work) {
    public T run() {
        return work.get();
    }

    public Prepared<T> after(Findings earlier) {
        return new Prepared<>(earlier.and(findings), work);
    }

    public <R> Prepared<R> then(Function<T, R> more) {
        return new Prepared<>(findings, () -> more.apply(run()));
    }
}
