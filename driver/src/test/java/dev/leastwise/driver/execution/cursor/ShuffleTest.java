package dev.leastwise.driver.execution.cursor;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShuffleTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 100, 4096, 4097, 8192, 20_000})
    void isAPermutation(int count) {
        UnaryOperator<BigInteger> shuffle = Shuffle.of(BigInteger.valueOf(count), count);
        int[] images = IntStream.range(0, count)
                .map(i -> at(shuffle, i).intValueExact())
                .sorted()
                .toArray();
        assertArrayEquals(IntStream.range(0, count).toArray(), images);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4, 5})
    void everyOrderOfAFewRowsIsEquallyLikely(int count) {
        Map<List<BigInteger>, Integer> seen = new HashMap<>();
        for (int seed = 0; seed < 24_000; seed++) {
            UnaryOperator<BigInteger> shuffle = Shuffle.of(BigInteger.valueOf(count), seed);
            seen.merge(IntStream.range(0, count).mapToObj(i -> at(shuffle, i)).toList(), 1, Integer::sum);
        }
        assertEquals(IntStream.rangeClosed(1, count).reduce(1, (a, b) -> a * b), seen.size());
        assertUniform(seen.values().stream().mapToInt(Integer::intValue).toArray());
    }

    @ParameterizedTest
    @ValueSource(strings = {"5000", "1000000000000", "4611686018427387900", "9223372036854775810", "1e40"})
    void neighboursLandUniformlyAndIndependently(String size) {
        BigInteger count = new BigDecimal(size).toBigInteger();
        int[] acrossSeeds = new int[100];
        int[] alongOneOrder = new int[100];
        UnaryOperator<BigInteger> fixed = Shuffle.of(count, 1);
        for (int i = 0; i < 2000; i++) {
            UnaryOperator<BigInteger> shuffle = Shuffle.of(count, i);
            acrossSeeds[10 * tenth(at(shuffle, 0), count) + tenth(at(shuffle, 1), count)]++;
            alongOneOrder[10 * tenth(at(fixed, 2 * i), count) + tenth(at(fixed, 2 * i + 1), count)]++;
        }
        assertUniform(acrossSeeds);
        assertUniform(alongOneOrder);
    }

    private static BigInteger at(UnaryOperator<BigInteger> shuffle, int position) {
        return shuffle.apply(BigInteger.valueOf(position));
    }

    private static int tenth(BigInteger position, BigInteger count) {
        return position.multiply(BigInteger.TEN).divide(count).intValueExact();
    }

    /** A chi-square test at the 0.1% level, with the Wilson-Hilferty approximation of its critical value. */
    private static void assertUniform(int[] observed) {
        double expected = IntStream.of(observed).average().orElseThrow();
        double chiSquare = IntStream.of(observed)
                .mapToDouble(n -> (n - expected) * (n - expected) / expected)
                .sum();
        double spread = 2.0 / (9 * (observed.length - 1));
        double critical = (observed.length - 1) * Math.pow(1 - spread + 3.09 * Math.sqrt(spread), 3);
        assertTrue(chiSquare < critical, () -> "chi-square " + chiSquare + " is above " + critical);
    }
}
