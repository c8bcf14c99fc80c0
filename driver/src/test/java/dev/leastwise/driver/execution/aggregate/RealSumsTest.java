package dev.leastwise.driver.execution.aggregate;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.leastwise.driver.common.Work;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class RealSumsTest {
    private static double sum(double... terms) {
        RealSums sums = new RealSums(Work.UNLIMITED);
        Arrays.stream(terms).forEach(term -> sums.add(0, term));
        return sums.get(0);
    }

    @Test
    void aSumIsTheNearestDoubleHoweverItIsSplit() {
        for (int seed = 0; seed < 300; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            int spread = 1 << random.nextInt(12);
            int least = random.nextInt(-1080, 1000 - Math.min(spread, 2070));
            RealSums[] parts = {new RealSums(Work.UNLIMITED), new RealSums(Work.UNLIMITED)};
            BigDecimal exact = BigDecimal.ZERO;
            for (int i = 0; i < 40; i++) {
                double term = Math.scalb(random.nextDouble(-1, 1), least + random.nextInt(Math.min(spread, 2070)));
                parts[random.nextInt(2)].add(3, term);
                exact = exact.add(new BigDecimal(term));
            }
            parts[0].add(3, parts[1], 3);
            assertEquals(Double.parseDouble(exact.toString()), parts[0].get(3), "seed " + seed);
        }
    }

    @Test
    void onlyTheResultCanOverflow() {
        assertEquals(1, sum(1e308, 1e308, 1, -1e308, -1e308));
        assertEquals(Double.NEGATIVE_INFINITY, sum(-1e308, -1e308));
        assertEquals(Double.POSITIVE_INFINITY, sum(1, Double.POSITIVE_INFINITY));
        assertEquals(Double.NaN, sum(Double.NEGATIVE_INFINITY, 1, Double.POSITIVE_INFINITY));
        assertEquals(Double.NaN, sum(1, Double.NaN));
    }
}
