package dev.leastwise.driver.format.csv;

import dev.leastwise.driver.format.csv.text.ChunkDamage;
import dev.leastwise.driver.format.csv.text.Notice;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;

/** The earliest notices of a file. What it holds does not depend on how often, or in what order, lines are read. */
final class Notices {
    static final int SHOWN = 20;

    /** Stands for no column among the keys of {@link #firsts}. */
    private static final int ENCODING = -1;

    private final String file;
    private final TreeSet<Notice> earliest = new TreeSet<>();

    /** What is said only once for a column, or for the encoding. A notice without text silences later ones. */
    private final Map<Integer, Notice> firsts = new HashMap<>();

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

    synchronized void add(CsvChunkReader.Result chunk, long firstLine) {
        add(chunk.notices(), firstLine);
        for (Map.Entry<Integer, Notice> stray : chunk.strays().entrySet()) {
            addFirst(
                    stray.getKey(),
                    firstLine + stray.getValue().line(),
                    stray.getValue().text());
        }
        if (chunk.legacyLine() >= 0) {
            addFirst(
                    ENCODING,
                    firstLine + chunk.legacyLine(),
                    "text that is not UTF-8 was read as Windows-1252. If letters look wrong, set encoding.");
        }
    }

    private void addFirst(int key, long line, String text) {
        Notice known = firsts.get(key);
        if (known == null || line < known.line()) {
            firsts.put(key, new Notice(line, text));
        }
    }

    synchronized List<String> messages() {
        List<String> messages = show(earliest);
        TreeSet<Notice> spoken = new TreeSet<>();
        for (Notice notice : firsts.values()) {
            if (!notice.text().isEmpty()) {
                spoken.add(notice);
            }
        }
        messages.addAll(show(spoken));
        return messages;
    }

    private List<String> show(SortedSet<Notice> notices) {
        List<String> messages = new ArrayList<>();
        for (Notice notice : notices) {
            if (messages.size() == SHOWN) {
                messages.add(
                        ChunkDamage.place(file, notice.line()) + "further warnings, from this line on, are left out.");
                break;
            }
            messages.add(ChunkDamage.place(file, notice.line()) + notice.text());
        }
        return messages;
    }
}
