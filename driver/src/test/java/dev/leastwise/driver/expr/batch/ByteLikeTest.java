package dev.leastwise.driver.expr.batch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.ColumnBuilder;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.expr.value.LikePattern;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ByteLikeTest {
    private static String word(SplittableRandom random, int longest, String... letters) {
        return random.ints(random.nextInt(longest), 0, letters.length)
                .mapToObj(i -> letters[i])
                .collect(Collectors.joining());
    }

    @Test
    void matchesWhatAPatternOverStringsDoes() {
        SplittableRandom random = new SplittableRandom(1);
        for (int round = 0; round < 2000; round++) {
            String pattern =
                    word(random, 4, "a", "b", "é", "%") + "%" + word(random, 6, "a", "a", "b", "😀", "%", "%", "\\");
            List<String> values = Stream.generate(
                            () -> word(random, 1 << random.nextInt(1, 6), "a", "a", "b", "`", "é", "😀", "\\"))
                    .limit(30)
                    .toList();
            ColumnBuilder builder = new ColumnBuilder(SqlType.VARCHAR, 0, Budget.UNLIMITED);
            values.forEach(builder::addStored);
            // Its page then ends with its last value.
            Column.Text text = (Column.Text) Columns.compact(builder.build(), Budget.UNLIMITED);
            for (int row = 0; row < values.size(); row++) {
                assertEquals(
                        new LikePattern(pattern, "", false).matches(values.get(row)),
                        ByteLike.of(pattern).matches(text, row),
                        values.get(row) + " LIKE " + pattern);
            }
        }
    }

    @Test
    void leavesOtherPatterns() {
        for (String pattern : List.of("a", "%a_", "%\uFFFD", "%\uD83D", "%" + "a".repeat(99))) {
            assertNull(ByteLike.of(pattern), pattern);
        }
    }
}
