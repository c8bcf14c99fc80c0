package dev.leastwise.driver.execution.context;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.engine.Access;
import java.util.List;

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

    /** Returns the dearest access that any step takes. */
    public Access access() {
        Access dearest = Access.DIRECT;
        for (Note note : notes) {
            if (note instanceof Note.Fallback fallback && fallback.access().compareTo(dearest) > 0) {
                dearest = fallback.access();
            }
        }
        return dearest;
    }

    public List<String> warnings() {
        return Lists.map(all(Note.Fallback.class), Note.Fallback::sentence);
    }
}
