package dev.leastwise.driver.csv;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;

/** The earliest notices of a file. What it holds does not depend on how often, or in what order, lines are read. */
final class Notices {
    static final int SHOWN = 20;

    private final String file;
    private final TreeSet<Notice> earliest = new TreeSet<>();
    private long firstLegacyLine = Long.MAX_VALUE;

    Notices(String file) {
        this.file = file;
    }

    /** Adds notices whose lines count from {@code firstLine}. */
    synchronized void add(List<Notice> notices, long firstLine) {
        for (Notice notice : notices) {
            earliest.add(new Notice(firstLine + notice.line(), notice.text()));
            if (earliest.size() > SHOWN + 1) {
                earliest.pollLast();
            }
        }
    }

    synchronized void add(ChunkReader.Result chunk, long firstLine) {
        add(chunk.notices(), firstLine);
        if (chunk.legacyLine() >= 0) {
            firstLegacyLine = Math.min(firstLegacyLine, firstLine + chunk.legacyLine());
        }
    }

    synchronized List<String> messages() {
        List<String> messages = new ArrayList<>();
        for (Notice notice : earliest) {
            String text =
                    messages.size() < SHOWN ? notice.text() : "further warnings, from this line on, are left out.";
            messages.add(Damage.place(file, notice.line()) + text);
        }
        if (firstLegacyLine != Long.MAX_VALUE) {
            messages.add(Damage.place(file, firstLegacyLine)
                    + "text that is not UTF-8 was read as Windows-1252. If letters look wrong, set encoding.");
        }
        return messages;
    }
}
