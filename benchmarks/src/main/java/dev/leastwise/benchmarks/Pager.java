package dev.leastwise.benchmarks;

import java.math.BigInteger;
import java.sql.Connection;
import java.util.SplittableRandom;

/** Asks for a page at a new random place in the middle half of a result, by a new statement each time. */
final class Pager implements Contender {
    private final Connection connection;
    private final Workload workload;
    private final long total;
    private final SplittableRandom random = new SplittableRandom(1);
    private BigInteger offset = BigInteger.ZERO;

    Pager(Connection connection, Workload workload, BigInteger total) {
        this.connection = connection;
        this.workload = workload;
        this.total = total.longValueExact();
    }

    @Override
    public void lap(Stopwatch stopwatch) throws Exception {
        offset = BigInteger.valueOf(total / 4 + random.nextLong(total / 2));
        Contender.on(connection, workload.page(offset)).lap(stopwatch);
    }

    /** Returns where the latest page began. */
    BigInteger offset() {
        return offset;
    }
}
