package dev.leastwise.driver.execution.context;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.engine.Access;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The notes of an execution, or of one cached step of it. */
public final class Report {
    /** What to do on learning that a step is not direct. */
    public enum Mode {
        WARN,
        /** Refuse the query. */
        STRICT,
        /** Stop before the dear work, since only the notes are wanted. */
        EXPLAIN
    }

    /** Ends an EXPLAIN that has learnt enough. */
    public static final class Stop extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private Stop() {
            super(null, null, false, false);
        }
    }

    private final Mode mode;
    private final @Nullable Report parent;
    private final Set<Note> notes = new LinkedHashSet<>();
    private int indexesBuilt;

    public Report(Mode mode) {
        this(mode, null);
    }

    private Report(Mode mode, @Nullable Report parent) {
        this.mode = mode;
        this.parent = parent;
    }

    /** Returns a report for one step, whose notes also reach this one. */
    Report nested() {
        return new Report(mode, this);
    }

    public void add(Note note) {
        if (mode == Mode.STRICT && note instanceof Note.Fallback fallback) {
            throw new Failure(
                    SqlState.REFUSED, "Refused because strict=true. " + sentence(fallback) + " Drop strict to run it.");
        }
        notes.add(note);
        if (parent != null) {
            parent.add(note);
        }
    }

    /** Counts an index that was built rather than found. Unlike a note, this is not given again by later users. */
    public void countIndexBuilt() {
        indexesBuilt++;
        if (parent != null) {
            parent.countIndexBuilt();
        }
    }

    public int indexesBuilt() {
        return indexesBuilt;
    }

    /** Call this once a step has given its notes, and before it does what they announce. */
    public void proceed() {
        if (parent != null) {
            parent.proceed();
        } else if (mode == Mode.EXPLAIN && access() != Access.DIRECT) {
            throw new Stop();
        }
    }

    public <T extends Note> List<T> notes(Class<T> kind) {
        List<T> found = new ArrayList<>();
        for (Note note : notes) {
            if (kind.isInstance(note)) {
                found.add(kind.cast(note));
            }
        }
        return found;
    }

    /** Returns the lowest rung that any step takes. */
    public Access access() {
        Access lowest = Access.DIRECT;
        for (Note.Fallback fallback : notes(Note.Fallback.class)) {
            if (fallback.access().compareTo(lowest) > 0) {
                lowest = fallback.access();
            }
        }
        return lowest;
    }

    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        for (Note.Fallback fallback : notes(Note.Fallback.class)) {
            warnings.add(sentence(fallback));
        }
        return warnings;
    }

    private static String sentence(Note.Fallback fallback) {
        return "Access is " + Names.fold(fallback.access().name()) + ", not direct: " + fallback.reason() + ".";
    }
}
