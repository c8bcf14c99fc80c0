package dev.leastwise.driver.cache;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class QueryMemoryTest {
    private static final long MIB = 1 << 20;
    private static final long LIMIT = 100 * MIB;

    private final Store store = new Store();
    private final AtomicInteger builds = new AtomicInteger();
    private final ExecutorService threads = Executors.newCachedThreadPool();

    @AfterEach
    void stopThreads() {
        threads.shutdownNow();
    }

    private QueryMemory memory() {
        return new QueryMemory(new Account(store, LIMIT), Work.UNLIMITED);
    }

    private String get(QueryMemory memory, String key, int version, long bytes, Runnable whileBuilding) {
        return memory.get(List.of(key), String.class, Map.of("file", version), (missing, child) -> {
                    builds.incrementAndGet();
                    child.reserve(bytes);
                    whileBuilding.run();
                    return List.of(new Sized<>(key + "!", bytes));
                })
                .get(0);
    }

    private String use(String key, long bytes, Runnable whileBuilding) {
        try (QueryMemory memory = memory()) {
            return get(memory, key, 1, bytes, whileBuilding);
        }
    }

    @Test
    void concurrentCallersShareOneBuild() throws InterruptedException, ExecutionException {
        CompletableFuture<Void> allStarted = new CompletableFuture<>();
        CountDownLatch started = new CountDownLatch(8);
        List<Future<String>> results = new ArrayList<>();
        for (int i = 0; i < 8; i++) {
            results.add(threads.submit(() -> {
                started.countDown();
                return use("a", MIB, allStarted::join);
            }));
        }
        started.await();
        allStarted.complete(null);
        for (Future<String> result : results) {
            assertEquals("a!", result.get());
        }
        assertEquals(1, builds.get());
    }

    @Test
    void aWaitingCallerTakesOverACancelledBuild() throws InterruptedException, ExecutionException {
        CountDownLatch building = new CountDownLatch(1);
        CompletableFuture<Void> waiting = new CompletableFuture<>();
        Future<String> cancelled = threads.submit(() -> use("a", MIB, () -> {
            building.countDown();
            waiting.join();
            throw new Failure(SqlState.CANCELLED, "Cancelled.");
        }));
        building.await();
        AtomicInteger rounds = new AtomicInteger();
        Work watcher = new Work() {
            @Override
            public void checkpoint() {
                if (rounds.incrementAndGet() == 2) {
                    waiting.complete(null);
                }
            }
        };
        try (QueryMemory memory = new QueryMemory(new Account(store, LIMIT), watcher)) {
            assertEquals("a!", get(memory, "a", 1, MIB, () -> {}));
        }
        assertThrows(ExecutionException.class, cancelled::get);
        assertEquals(LIMIT, store.available(LIMIT));
    }

    @Test
    void evictsTheLeastRecentlyUsed() {
        for (String key : List.of("a", "b", "a", "c")) {
            use(key, 40 * MIB, () -> {});
        }
        try (QueryMemory memory = memory()) {
            assertEquals(List.of(true, false, true), List.of(memory.has("a"), memory.has("b"), memory.has("c")));
        }
    }

    @Test
    void refusesRatherThanEvictWhatIsInUse() {
        use("idle", 10 * MIB, () -> {});
        try (QueryMemory open = memory()) {
            get(open, "a", 1, 70 * MIB, () -> {});
            Failure refusal = assertThrows(Failure.class, () -> use("b", 40 * MIB, () -> {}));
            assertEquals(SqlState.OUT_OF_MEMORY, refusal.state());
            assertTrue(refusal.getMessage().contains("needs at least 110.0 MiB"), refusal.getMessage());
            assertTrue(open.has("idle"), "a hopeless request evicts nothing");
        }
        assertEquals("b!", use("b", 40 * MIB, () -> {}));
    }

    @Test
    void aNewVersionDropsTheOldOneWhichCountsUntilItsLastUserLeaves() {
        try (QueryMemory newer = memory()) {
            try (QueryMemory older = memory()) {
                get(older, "old", 1, 30 * MIB, () -> {});
                get(newer, "new", 2, 30 * MIB, () -> {});
                assertFalse(newer.has("old"));
                assertEquals(40 * MIB - 2 * Entry.OVERHEAD_BYTES, newer.available());
            }
            assertEquals(70 * MIB - Entry.OVERHEAD_BYTES, newer.available());
        }
        assertEquals(LIMIT, store.available(LIMIT));
    }
}
