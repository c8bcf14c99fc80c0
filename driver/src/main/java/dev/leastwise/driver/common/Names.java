package dev.leastwise.driver.common;

import java.util.Collection;
import java.util.Locale;
import java.util.stream.IntStream;

/** Compares names as SQL does, and finds the one that a user probably meant. */
public final class Names {
    private static final int LONGEST_COMPARED = 128;

    private Names() {}

    /** Returns the form in which names are compared. */
    public static String fold(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    /** Returns " Did you mean x?" for the nearest of {@code known}, or nothing if none is near. */
    public static String suggestion(String unknown, Collection<String> known) {
        String nearest = null;
        int best = Math.max(2, unknown.length() / 2) + 1;
        for (String name : known) {
            if (Math.max(name.length(), unknown.length()) <= LONGEST_COMPARED) {
                int distance = editDistance(fold(unknown), fold(name));
                if (distance < best) {
                    best = distance;
                    nearest = name;
                }
            }
        }
        return nearest == null ? "" : " Did you mean " + nearest + "?";
    }

    private static int editDistance(String from, String to) {
        int[] costs = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 1; i <= from.length(); i++) {
            int diagonal = costs[0];
            costs[0] = i;
            for (int j = 1; j <= to.length(); j++) {
                int replaced = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                diagonal = costs[j];
                costs[j] = Math.min(replaced, 1 + Math.min(costs[j], costs[j - 1]));
            }
        }
        return costs[to.length()];
    }
}
