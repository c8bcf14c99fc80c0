package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.cache.Sized;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.ranked.EncodedJoin;
import dev.leastwise.driver.execution.ranked.JoinIndexCache;
import dev.leastwise.driver.execution.ranked.JoinSpec;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.engine.Answers;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Distribution;
import dev.leastwise.engine.Engine;
import dev.leastwise.engine.Groups;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The answers of a join, split by the values of some terms, each part with the distribution of a score. With no terms
 * there is one part, which reads the same cached index as a query that pages in that order.
 *
 * @param termValues the value of each code of each term
 * @param scoreValues null if there is no score
 */
record Splits(
        Groups groups, List<Column> termValues, @Nullable Column scoreValues) {
    private record Key(JoinSpec spec, List<Expr> terms) {}

    /** Stands in the cache for a split that takes a scan. */
    private record Impossible() {}

    /** Returns null if only a scan can split the answers so. */
    static @Nullable Splits of(JoinSpec spec, List<Expr> terms, Context context) {
        if (terms.isEmpty()) {
            JoinIndexCache.Opened opened = JoinIndexCache.open(spec, List.of(), context);
            return new Splits(
                    new Whole(opened.answers(), context.memory()),
                    List.of(),
                    spec.order().isEmpty() ? null : opened.join().scoreValues());
        }
        Object found = context.cached(new Key(spec, terms), Object.class, building -> build(spec, terms, building));
        return found instanceof Splits splits ? splits : null;
    }

    private static Sized<Object> build(JoinSpec spec, List<Expr> terms, Context context) {
        EncodedJoin encoded = new EncodedJoin(spec, terms, List.of(), context);
        List<String> variables = terms.stream().map(encoded::variableOf).toList();
        Groups groups = encoded.summarize(query -> Engine.group(query, variables, context.memory()), context);
        if (groups == null) {
            return new Sized<>(new Impossible(), 0);
        }
        List<Column> termValues = terms.stream().map(encoded::valuesOf).toList();
        Column scoreValues = spec.order().isEmpty()
                ? null
                : encoded.valuesOf(spec.order().get(0).expr());
        long bytes = groups.bytes()
                + encoded.bytes()
                + termValues.stream().mapToLong(Column::bytes).sum()
                + (scoreValues == null ? 0 : scoreValues.bytes());
        return new Sized<>(new Splits(groups, termValues, scoreValues), bytes);
    }

    /** All of the answers as one group, or as none if there are none. */
    private record Whole(Answers answers, Budget budget) implements Groups {
        @Override
        public int size() {
            return answers.count(budget).signum();
        }

        @Override
        public int key(int group, int index) {
            throw new IndexOutOfBoundsException(index);
        }

        @Override
        public BigInteger count(int group) {
            return answers.count(budget);
        }

        @Override
        public Distribution distribution(int group) {
            return answers.distribution();
        }

        @Override
        public long bytes() {
            return 0;
        }
    }
}
