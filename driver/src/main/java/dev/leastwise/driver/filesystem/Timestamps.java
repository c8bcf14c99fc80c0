package dev.leastwise.driver.filesystem;

import java.nio.file.attribute.FileTime;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** File times move in ticks, so a second change within the tick of the first leaves the time as it was. */
final class Timestamps {
    /** Above the kernel's slowest tick. */
    private static final long FINE_TICK_MILLIS = 12;

    /** FAT keeps even seconds, and some other file systems whole ones. */
    private static final long COARSE_TICK_MILLIS = 2000 + FINE_TICK_MILLIS;

    private Timestamps() {}

    /** Returns whether any change from now on will give a time other than {@code modified}. */
    static boolean isSettled(FileTime modified) {
        boolean coarse = modified.to(TimeUnit.MICROSECONDS) % TimeUnit.SECONDS.toMicros(1) == 0;
        return System.currentTimeMillis() - modified.toMillis() > (coarse ? COARSE_TICK_MILLIS : FINE_TICK_MILLIS);
    }

    /** Waits out the fine tick of a file that has only just been written, and returns whether it had to. */
    static boolean awaitTick(FileTime modified) {
        long age = System.currentTimeMillis() - modified.toMillis();
        if (age < 0 || age >= FINE_TICK_MILLIS) {
            return false;
        }
        long end = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(FINE_TICK_MILLIS - age);
        for (long left = end - System.nanoTime(); left > 0; left = end - System.nanoTime()) {
            LockSupport.parkNanos(left);
        }
        return true;
    }
}
