package dev.leastwise.driver.cli;

import dev.leastwise.driver.common.Names;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The words of a command line, sorted into operands and options. Parsed by hand, since picocli takes 200 ms to start.
 *
 * @param options each given option with its value; a switch has an empty one
 */
record CommandLine(List<String> operands, Map<String, String> options) {
    private static final char UNDECODABLE = '\uFFFD';

    /** Takes options anywhere, as {@code --name value} or {@code --name=value}, up to a lone {@code --}. */
    static CommandLine parse(List<String> words, List<String> valued, List<String> switches) throws UsageException {
        requireDecoded(words);
        CommandLine parsed = new CommandLine(new ArrayList<>(), new HashMap<>());
        Deque<String> rest = new ArrayDeque<>(words);
        while (!rest.isEmpty()) {
            String word = rest.remove();
            if (word.equals("--")) {
                parsed.operands.addAll(rest);
                break;
            }
            // SQL may open with a comment, which then ends in a line break.
            if (word.startsWith("-") && word.indexOf('\n') < 0) {
                parsed.addOption(word, rest, valued, switches);
            } else {
                parsed.operands.add(word);
            }
        }
        return parsed;
    }

    boolean has(String option) {
        return options.containsKey(option);
    }

    private void addOption(String word, Deque<String> rest, List<String> valued, List<String> switches)
            throws UsageException {
        int equals = word.indexOf('=');
        String name = equals < 0 ? word : word.substring(0, equals);
        String value;
        if (valued.contains(name)) {
            value = equals < 0 ? rest.poll() : word.substring(equals + 1);
            if (value == null) {
                throw new UsageException(name + " needs a value.");
            }
        } else if (switches.contains(name)) {
            if (equals >= 0) {
                throw new UsageException(name + " takes no value.");
            }
            value = "";
        } else {
            List<String> known = new ArrayList<>(valued);
            known.addAll(switches);
            throw new UsageException("There is no option " + name + "." + Names.suggestion(name, known));
        }
        if (options.put(name, value) != null) {
            throw new UsageException(name + " is given twice.");
        }
    }

    /** A letter that the JVM lost while decoding would silently change what a query matches. */
    private static void requireDecoded(List<String> words) throws UsageException {
        for (String word : words) {
            if (word.indexOf(UNDECODABLE) >= 0) {
                throw new UsageException("An argument has letters that the locale cannot decode."
                        + " Set LC_ALL=C.UTF-8, or pass the query with -f.");
            }
        }
    }
}
