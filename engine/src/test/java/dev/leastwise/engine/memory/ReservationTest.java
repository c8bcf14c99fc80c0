package dev.leastwise.engine.memory;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.leastwise.engine.Budget;
import org.junit.jupiter.api.Test;

class ReservationTest {
    private final Reservation parent = new Reservation(Budget.UNLIMITED);
    private final Reservation child = new Reservation(parent);

    @Test
    void onlyItsOwnArraysAreFreedAndEachOnce() {
        int[] foreign = Allocate.ints(parent, 100);
        int[] first = Allocate.ints(child, 10);
        int[] second = Allocate.ints(child, 10);
        child.reserve(1000);
        child.free(foreign);
        child.free(first);
        child.free(first);
        Allocate.free(child, second);
        child.free(second);
        assertEquals(1000, child.reserved());
        assertEquals(1400, parent.reserved());
    }

    @Test
    void aLateReleaseTakesNothingFromTheParent() {
        parent.reserve(100);
        child.reserve(10);
        child.close();
        child.release(10);
        assertEquals(100, parent.reserved());
    }

    @Test
    void whatIsHandedOverOutlivesIt() {
        child.reserve(10);
        child.handOver(30);
        child.reserve(5);
        child.close();
        assertEquals(30, parent.reserved());
    }
}
