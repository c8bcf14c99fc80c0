package dev.leastwise.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class ProgramsTest {
    @Test
    void pagingPrintsTheTeamsOfEachRank() throws Throwable {
        List<String[]> lines = wordsPrintedBy(() -> Paging.main(new String[] {Teams.FOLDER}));

        assertEquals(15, lines.size());
        assertEquals(
                List.of("1", "5", "5000001", "3000000001"),
                Stream.of(0, 4, 5, 10).map(line -> lines.get(line)[0]).toList());
        for (int line : new int[] {0, 4, 5, 14}) {
            Teams.assertScoreAt(Long.parseLong(lines.get(line)[0]), lines.get(line)[1]);
        }
    }

    @Test
    void countingPrintsTheCountAtEachThreshold() throws Throwable {
        List<String[]> lines = wordsPrintedBy(() -> Counting.main(new String[] {Teams.FOLDER}));

        assertEquals(5, lines.size());
        for (String[] words : lines) {
            assertEquals(Teams.count(">= " + words[words.length - 1]), Long.parseLong(words[0]));
        }
    }

    private static List<String[]> wordsPrintedBy(Executable program) throws Throwable {
        PrintStream original = System.out;
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
        try {
            program.execute();
        } finally {
            System.setOut(original);
        }
        return printed.toString(StandardCharsets.UTF_8)
                .lines()
                .filter(line -> !line.isBlank())
                .map(line -> line.replace(",", "").strip().split(" +", 0))
                .toList();
    }
}
