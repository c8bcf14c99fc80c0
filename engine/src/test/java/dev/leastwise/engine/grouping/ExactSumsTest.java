package dev.leastwise.engine.grouping;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Reservation;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExactSumsTest {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void sumsAreExactAndGiveTheirMemoryBack(boolean signed) {
        SplittableRandom random = new SplittableRandom(1);
        Reservation memory = new Reservation(Budget.UNLIMITED);
        ExactSums sums = new ExactSums(0, memory);
        BigInteger[] expected = new BigInteger[500];
        Arrays.fill(expected, BigInteger.ZERO);
        for (int i = 0; i < 2000; i++) {
            int slot = random.nextInt(1 + i / 4);
            long bits = signed ? random.nextLong() : random.nextLong(Long.MAX_VALUE);
            BigInteger amount = BigInteger.valueOf(bits).shiftLeft(random.nextInt(-3, 2));
            sums.add(slot, amount, memory);
            expected[slot] = expected[slot].add(amount);
            if (!signed) {
                assertEquals(
                        expected[slot].min(BigInteger.valueOf(Long.MAX_VALUE)).longValue(), sums.capped(slot));
            }
        }
        for (int slot = 0; slot < expected.length; slot++) {
            assertEquals(expected[slot], sums.get(slot));
        }
        sums.free(memory);
        assertEquals(0, memory.reserved());
    }

    @Test
    void aSlotThatWasNeverAddedToIsZero() {
        assertEquals(BigInteger.ZERO, new ExactSums(0, Budget.UNLIMITED).get(7));
    }
}
