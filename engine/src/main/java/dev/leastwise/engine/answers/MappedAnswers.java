package dev.leastwise.engine.answers;

import dev.leastwise.engine.Answers;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Cursor;
import dev.leastwise.engine.Distribution;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.rows.RowMap;
import java.math.BigInteger;

/**
 * Answers over derived tables that name the rows they were made from.
 *
 * @param bytes includes the map
 */
public record MappedAnswers(Answers inner, RowMap map, long bytes) implements Answers {
    @Override
    public BigInteger count(Budget budget) {
        return inner.count(budget);
    }

    @Override
    public Cursor cursor(Budget budget) {
        return new MappedCursor(inner.cursor(budget), map);
    }

    @Override
    public Answers reversed() {
        return new MappedAnswers(inner.reversed(), map, bytes);
    }

    @Override
    public Answers withNullsFirst(boolean first) {
        return new MappedAnswers(inner.withNullsFirst(first), map, bytes);
    }

    @Override
    public Answers within(Ranges values) {
        return new MappedAnswers(inner.within(values), map, bytes);
    }

    @Override
    public Distribution distribution() {
        return inner.distribution();
    }
}
