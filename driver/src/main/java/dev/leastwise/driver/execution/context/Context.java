package dev.leastwise.driver.execution.context;

import dev.leastwise.driver.cache.QueryMemory;
import dev.leastwise.driver.cache.Sized;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What one step of an execution works with. Nothing that is cached may keep it.
 *
 * @param versions the identity of each table of the statement, by its location
 * @param seed of any random order
 * @param seedMatters whether a subquery is in random order, so that what is cached depends on the seed
 */
public record Context(
        QueryMemory memory,
        Report report,
        Runner runner,
        Map<Object, Object> versions,
        long seed,
        boolean seedMatters) {

    /** A cached value, with the notes that making it gave, which each later user gives again. */
    public record Kept(Object value, List<Note> notes) {}

    private record Seeded(Object key, long seed) {}

    /** Returns the cached value of {@code key}, built in a context of its own if need be. */
    public <T> T cached(Object key, Class<T> kind, Function<Context, Sized<T>> build) {
        return use(fetch(key, build), kind);
    }

    /** Like {@link #cached}, for a caller that may not want the value after all: its notes are not given. */
    public <T> Kept fetch(Object key, Function<Context, Sized<T>> build) {
        return memory.get(List.of(seeded(key)), Kept.class, versions, (missing, child) -> {
                    Report nested = report.nested();
                    Sized<T> built = build.apply(new Context(child, nested, runner, versions, seed, seedMatters));
                    return List.of(new Sized<>(new Kept(built.value(), nested.notes(Note.class)), built.bytes()));
                })
                .get(0);
    }

    private <T> T use(Kept kept, Class<T> kind) {
        for (Note note : kept.notes()) {
            report.add(note);
        }
        report.proceed();
        return kind.cast(kept.value());
    }

    /** Returns some cached value that passes {@code test}, or null. */
    public <T> @Nullable T find(Class<T> kind, Predicate<T> test) {
        Kept kept = seedMatters
                ? null
                : memory.find(Kept.class, each -> kind.isInstance(each.value()) && test.test(kind.cast(each.value())));
        return kept == null ? null : use(kept, kind);
    }

    public boolean has(Object key) {
        return memory.has(seeded(key));
    }

    private Object seeded(Object key) {
        return seedMatters ? new Seeded(key, seed) : key;
    }

    /** Returns this context with other memory. */
    public Context in(QueryMemory other) {
        return new Context(other, report, runner, versions, seed, seedMatters);
    }
}
