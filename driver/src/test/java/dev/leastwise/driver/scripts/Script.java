package dev.leastwise.driver.scripts;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** One script file. The README beside the scripts describes the format. */
record Script(List<Section> tables, List<Case> cases) {
    private static final Set<String> CHECKS = Set.of("rows", "plan", "error");

    /**
     * A line that starts with a keyword, and the indented lines below it.
     *
     * @param argument the rest of the keyword's line
     */
    record Section(Path file, int line, String keyword, String argument, List<String> body) {
        String text() {
            return String.join("\n", body).stripIndent();
        }

        List<String> lines() {
            return body.stream().map(String::strip).toList();
        }

        boolean says(String word) {
            return List.of(argument.split(" +", -1)).contains(word);
        }

        String place() {
            return file + ":" + line;
        }
    }

    /** A {@code case} section, and those that follow it by their keywords. */
    record Case(Section head, Map<String, Section> parts) {
        String sql() {
            return head.text();
        }

        Optional<Section> part(String keyword) {
            return Optional.ofNullable(parts.get(keyword));
        }
    }

    static Script read(Path file) throws IOException {
        Script script = new Script(new ArrayList<>(), new ArrayList<>());
        sections(file).forEach(script::add);
        require(!script.cases.isEmpty(), file.toString(), "There is no case.");
        for (Case each : script.cases) {
            Set<String> parts = each.parts().keySet();
            String place = each.head().place();
            require(parts.stream().anyMatch(CHECKS::contains), place, "A case needs rows, a plan or an error.");
            require(!parts.containsAll(Set.of("rows", "error")), place, "A case has rows or an error, not both.");
        }
        return script;
    }

    private static List<Section> sections(Path file) throws IOException {
        List<Section> sections = new ArrayList<>();
        int number = 0;
        for (String line : Files.readAllLines(file)) {
            number++;
            if (line.isBlank() || line.startsWith("#")) {
                continue;
            }
            if (Character.isWhitespace(line.charAt(0))) {
                require(!sections.isEmpty(), file + ":" + number, "An indented line needs a keyword above it.");
                sections.get(sections.size() - 1).body().add(line);
            } else {
                String[] words = (line + " ").split(" ", 2);
                sections.add(new Section(file, number, words[0], words[1].strip(), new ArrayList<>()));
            }
        }
        return sections;
    }

    private void add(Section section) {
        String place = section.place();
        require(isWellFormed(section), place, "This is not one of the sections that README.md lists.");
        if (section.keyword().equals("table")) {
            require(
                    tables.stream().noneMatch(table -> table.argument().equals(section.argument())),
                    place,
                    "The file already has this table.");
            tables.add(section);
        } else if (section.keyword().equals("case")) {
            cases.add(new Case(section, new HashMap<>()));
        } else {
            require(!cases.isEmpty(), place, "This belongs below a case.");
            Section earlier = cases.get(cases.size() - 1).parts().put(section.keyword(), section);
            require(earlier == null, place, "The case already has this section.");
        }
    }

    /** Strict, since a misspelt word would otherwise weaken a check in silence. */
    private static boolean isWellFormed(Section section) {
        String argument = section.argument();
        boolean hasBody = !section.body().isEmpty();
        return switch (section.keyword()) {
            case "table" -> hasBody && argument.matches("\\w+");
            case "case" -> hasBody && !argument.isEmpty();
            case "options" -> !hasBody && !argument.isEmpty();
            case "parameters" -> hasBody && argument.isEmpty();
            case "rows" -> hasBody && argument.matches("((ordered|no-duckdb) *)*");
            case "plan" ->
                hasBody && argument.isEmpty() && section.lines().stream().allMatch(line -> line.contains(":"));
            case "error" -> argument.matches("\\w{5}");
            default -> false;
        };
    }

    private static void require(boolean condition, String place, String problem) {
        if (!condition) {
            throw new IllegalArgumentException(place + ": " + problem);
        }
    }
}
