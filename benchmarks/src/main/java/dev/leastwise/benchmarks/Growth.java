package dev.leastwise.benchmarks;

import java.io.IOException;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/** Benchmarks of the size of the index, and of how time and size grow with ten times the input. */
final class Growth {
    private static final String REFERENCE = "Leastwise, a tenth of n";

    private Growth() {}

    static Figures bytesPerRow(Lab lab) throws Exception {
        Input input = lab.workers(Suite.FULL);
        return new Figures(
                input.n(), indexBytes(input), "Input rows", new Figures.Amount((double) input.n(), Figures.Unit.ROWS));
    }

    static Figures time(Lab lab, Dataset dataset) throws Exception {
        Input large = data(lab, dataset, 10);
        Input small = data(lab, dataset, 1);
        Oracle ofLarge = new Oracle(lab, large, Workload.TEAMS);
        Oracle ofSmall = new Oracle(lab, small, Workload.TEAMS);
        Race race = Race.first(
                lab,
                Contender.firstInLeastwise(lab, large, Workload.TEAMS.page(ofLarge.middle())),
                Contender.firstInLeastwise(lab, small, Workload.TEAMS.page(ofSmall.middle())));
        ofLarge.checkPage(ofLarge.middle(), race.ours().rows());
        ofSmall.checkPage(ofSmall.middle(), race.theirs().rows());
        return race.figures(large, REFERENCE);
    }

    static Figures bytes(Lab lab, Dataset dataset) throws Exception {
        Input large = data(lab, dataset, 10);
        return new Figures(large.n(), indexBytes(large), REFERENCE, indexBytes(data(lab, dataset, 1)));
    }

    private static Input data(Lab lab, Dataset dataset, long times) throws IOException, SQLException {
        return lab.data(dataset, times * Suite.FULL, Dataset.Format.PARQUET);
    }

    private static Figures.Amount indexBytes(Input input) throws SQLException {
        try (Connection connection = Sql.leastwise(input.folder())) {
            for (List<Object> row : Sql.rows(connection, "EXPLAIN ANALYZE " + Workload.TEAMS.page(BigInteger.ZERO))) {
                if (row.get(0).equals("index bytes")) {
                    return new Figures.Amount(Long.parseLong(row.get(1).toString()), Figures.Unit.BYTES);
                }
            }
        }
        throw new IllegalStateException("EXPLAIN ANALYZE gave no index bytes.");
    }
}
