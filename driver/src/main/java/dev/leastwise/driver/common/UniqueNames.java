package dev.leastwise.driver.common;

import java.util.HashMap;
import java.util.Map;

/** Hands out names that differ in more than case. */
public final class UniqueNames {
    private final Map<String, Integer> lastSuffix = new HashMap<>();

    /** Returns {@code name}, with the first free suffix if it is taken. */
    public String claim(String name) {
        String folded = Names.fold(name);
        Integer last = lastSuffix.putIfAbsent(folded, 0);
        if (last == null) {
            return name;
        }
        int suffix = last + 1;
        while (lastSuffix.putIfAbsent(folded + "_" + suffix, 0) != null) {
            suffix++;
        }
        lastSuffix.put(folded, suffix);
        return name + "_" + suffix;
    }
}
