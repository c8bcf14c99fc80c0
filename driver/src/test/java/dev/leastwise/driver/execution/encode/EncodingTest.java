package dev.leastwise.driver.execution.encode;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Layouts;
import dev.leastwise.driver.column.MeteredWork;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.type.Bytes;
import dev.leastwise.driver.type.SqlType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class EncodingTest {
    private static final int LARGE = 40_000;
    private static final long SEED = Long.getLong("seed", 1);

    private static final Map<String, ToLongFunction<SplittableRandom>> NUMBER_SHAPES = new TreeMap<>(Map.of(
            "one value", random -> 7,
            "narrow", random -> random.nextInt(-50, 50),
            "narrow at the top", random -> Long.MAX_VALUE - random.nextInt(50),
            "narrow across 2^32", random -> (1L << 32) + random.nextInt(-50, 50),
            "few and far apart", random -> random.nextInt(-300, 300) * (1L << 50),
            "sparse ints", random -> random.nextInt(),
            "any", random -> random.nextLong(),
            "every magnitude", random -> random.nextLong() >> random.nextInt(64),
            "clusters", random -> random.nextInt(-2, 2) * (1L << 61) + random.nextInt(20_000),
            "heavy ties", random -> random.nextBoolean() ? random.nextLong() : Long.MAX_VALUE + random.nextInt(-1, 3)));

    private static final Map<String, Function<SplittableRandom, String>> TEXT_SHAPES = new TreeMap<>(Map.of(
            "few", random -> List.of("", "a", "a\0", "é", "\uFFFD", "😀").get(random.nextInt(6)),
            "ids", random -> "customer-" + random.nextInt(30_000),
            "two prefixes", random -> (random.nextBoolean() ? "https://example.org/a/" : "") + random.nextInt(),
            "zeros",
                    random -> Integer.toBinaryString(random.nextInt() >>> random.nextInt(32))
                            .replace('1', '\0')));

    private final SplittableRandom random = new SplittableRandom(SEED);

    @Test
    void integers() {
        NUMBER_SHAPES.forEach((name, shape) -> checkSizes(name, SqlType.BIGINT, () -> shape.applyAsLong(random)));
    }

    @Test
    void doubles() {
        double[] odd = {0.0, -0.0, Double.NaN, Double.longBitsToDouble(-1), Double.NEGATIVE_INFINITY, Double.MAX_VALUE};
        checkSizes("uniform", SqlType.DOUBLE, random::nextDouble);
        checkSizes(
                "odd",
                SqlType.DOUBLE,
                () -> random.nextInt(4) == 0 ? odd[random.nextInt(odd.length)] : random.nextGaussian());
    }

    @Test
    void doublesWithFewDecimals() {
        checkSizes("prices", SqlType.DOUBLE, () -> random.nextInt(-20_000, 90_000) / 100.0);
        checkSizes("whole", SqlType.DOUBLE, () -> 1e14 + random.nextInt(50_000));
        checkSizes("one value", SqlType.DOUBLE, () -> 0.3);
        for (double rare : new double[] {
            -0.0, 0.1 + 0.2, 0.005, 1e12, -1e300, Double.NaN, Double.POSITIVE_INFINITY, Double.MIN_VALUE
        }) {
            check(
                    "prices and " + rare,
                    SqlType.DOUBLE,
                    () -> random.nextInt(9000) == 0 ? rare : random.nextInt(900) / 100.0,
                    LARGE);
        }
    }

    @Test
    void text() {
        TEXT_SHAPES.forEach((name, shape) -> checkSizes(name, SqlType.VARCHAR, () -> shape.apply(random)));
        checkSizes(
                "binary",
                SqlType.VARBINARY,
                () -> new Bytes(BigInteger.valueOf(random.nextInt(-999, 999)).toByteArray()));
        check(
                "long ties",
                SqlType.VARCHAR,
                () -> "ab".charAt(random.nextInt(2)) + "x".repeat(99_000 + random.nextInt(9)),
                20);
    }

    @Test
    void wideDecimals() {
        SqlType type = SqlType.decimal(38, 2);
        checkSizes("small", type, () -> BigDecimal.valueOf(random.nextInt(-999, 999), 2));
        checkSizes(
                "large",
                type,
                () -> new BigDecimal(
                        BigInteger.valueOf(random.nextInt(-999, 999)).shiftLeft(70), 2));
    }

    @Test
    void onlyNulls() {
        for (SqlType type : List.of(SqlType.NULL, SqlType.DOUBLE, SqlType.VARCHAR, SqlType.decimal(30, 0))) {
            check("nulls", type, () -> null, 5);
        }
    }

    @Test
    void collidingHashesAreNoticed() {
        Column names = Layouts.plain(SqlType.VARCHAR, List.of("b", "a", "b", "cc"));
        TextBytes.Hash weakAtFirst =
                (text, row, seed) -> seed < 2 ? text.lengths()[row] : TextBytes.hash(text, row, seed);
        Encoding encoding = new TextEncoder(
                        SqlType.VARCHAR, List.of(new SelectedRows(names, null)), Work.UNLIMITED, weakAtFirst)
                .encode(true);
        assertArrayEquals(new int[] {1, 0, 1, 2}, encoding.codes().get(0));
    }

    @Test
    void equalSelectionsShareTheirCodes() {
        Column column = Layouts.plain(SqlType.DOUBLE, List.of(1.0, 2.0, 3.0));
        List<int[]> codes = Encoding.ofRanks(
                        List.of(
                                new SelectedRows(column, new int[] {0, 2}),
                                new SelectedRows(column, null),
                                new SelectedRows(column, new int[] {0, 2})),
                        Work.UNLIMITED)
                .codes();
        assertSame(codes.get(0), codes.get(2));
    }

    @Test
    void scratchIsSmallAndGivenBack() {
        int size = 300_000;
        Column column = new Column.Doubles(SqlType.DOUBLE, random.doubles(size).toArray(), null);
        MeteredWork work = new MeteredWork(2);
        Encoding encoding = Encoding.ofRanks(List.of(new SelectedRows(column, null)), work);
        assertEquals((long) Integer.BYTES * size + encoding.values().bytes(), work.held());
        assertTrue(work.peak() < 25L * size, "peak " + work.peak());
    }

    private void checkSizes(String name, SqlType type, Supplier<Object> source) {
        for (int size : new int[] {0, 1, 30, 500, LARGE}) {
            check(name + ", " + size + " rows", type, source, size);
        }
    }

    /** Encodes selections that may overlap, in two layouts and on different numbers of threads. */
    private void check(String name, SqlType type, Supplier<Object> source, int size) {
        boolean nulls = random.nextBoolean();
        List<Object> values = Stream.generate(() -> nulls && random.nextInt(9) == 0 ? null : source.get())
                .limit(size)
                .toList();
        Column plain = Layouts.plain(type, values);
        Column compact = Layouts.compact(plain);
        int share = random.nextInt(1, 5);
        int[] first = IntStream.range(0, size)
                .filter(row -> random.nextInt(5) < share)
                .toArray();
        int[] second = IntStream.range(0, size)
                .filter(row -> random.nextInt(5) < share)
                .toArray();
        int[] third = size == LARGE || random.nextBoolean() ? null : new int[0];
        List<Object> picked = Stream.of(
                        first, second, third == null ? IntStream.range(0, size).toArray() : third)
                .flatMapToInt(IntStream::of)
                .mapToObj(values::get)
                .toList();
        List<SelectedRows> one = List.of(
                new SelectedRows(plain, first), new SelectedRows(plain, second), new SelectedRows(compact, third));
        List<SelectedRows> other = List.of(
                new SelectedRows(compact, first), new SelectedRows(compact, second), new SelectedRows(plain, third));

        Encoding ranks = Encoding.ofRanks(one, new MeteredWork(3));
        checkDecodes(name, picked, ranks);
        List<Object> ranked = Layouts.values(ranks.values());
        for (int code = 1; code < ranked.size(); code++) {
            assertTrue(Values.compare(ranked.get(code - 1), ranked.get(code)) < 0, name);
        }
        Encoding keys = Encoding.ofKeys(other, new MeteredWork(1));
        checkDecodes(name, picked, keys);
        assertArrayEquals(order(keys), order(Encoding.ofKeys(one, new MeteredWork(2))), name);
    }

    private static void checkDecodes(String name, List<Object> expected, Encoding encoding) {
        List<Object> values = Layouts.values(encoding.values());
        assertEquals(values.size(), new HashSet<>(values).size(), name);
        assertTrue(values.size() <= 2 * expected.size() + 300, name);
        int[] codes = encoding.codes().stream().flatMapToInt(IntStream::of).toArray();
        assertEquals(expected.size(), codes.length, name);
        for (int i = 0; i < codes.length; i++) {
            Object value = expected.get(i);
            assertTrue(value == null ? codes[i] == -1 : Values.compare(value, values.get(codes[i])) == 0, name);
        }
    }

    /** Returns the codes without their gaps. */
    private static int[] order(Encoding encoding) {
        int[] codes = encoding.codes().stream().flatMapToInt(IntStream::of).toArray();
        int[] before = new int[encoding.values().size() + 1];
        IntStream.of(codes).forEach(code -> before[code + 1] = 1);
        for (int i = 1; i < before.length; i++) {
            before[i] += before[i - 1];
        }
        return IntStream.of(codes).map(code -> before[code + 1]).toArray();
    }
}
