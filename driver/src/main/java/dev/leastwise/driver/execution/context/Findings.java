package dev.leastwise.driver.execution.context;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.engine.Access;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The notes of a step and of all those that it depends on, each once. */
public record Findings(List<Note> notes) {
    public static final Findings NONE = new Findings(List.of());

    public static Findings of(Note note) {
        return new Findings(List.of(note));
    }

    public Findings and(Findings more) {
        return more.notes.isEmpty() ? this : new Findings(Lists.distinct(Lists.concat(notes, more.notes)));
    }

    public <T extends Note> List<T> all(Class<T> kind) {
        return Lists.map(Lists.filter(notes, kind::isInstance), kind::cast);
    }

    /** Returns the first cause of the dearest access, or null if every step is direct. */
    public Note.@Nullable Fallback dearest() {
        Note.Fallback dearest = null;
        for (Note note : notes) {
            if (note instanceof Note.Fallback fallback
                    && (dearest == null || fallback.access().compareTo(dearest.access()) > 0)) {
                dearest = fallback;
            }
        }
        return dearest;
    }

    public Access access() {
        Note.Fallback dearest = dearest();
        return dearest == null ? Access.DIRECT : dearest.access();
    }

    /** Returns one warning at most. EXPLAIN has the other causes. */
    public List<String> warnings() {
        Note.Fallback dearest = dearest();
        return dearest == null ? List.of() : List.of(dearest.warning());
    }
}
