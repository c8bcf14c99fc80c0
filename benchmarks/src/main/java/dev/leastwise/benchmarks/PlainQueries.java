package dev.leastwise.benchmarks;

import java.math.BigDecimal;
import java.util.List;

/** Benchmarks of queries that both engines answer from the same SQL, with a short result. */
final class PlainQueries {
    private static final String SAME_SQL = "DuckDB, same SQL";

    private PlainQueries() {}

    /** {@code %d} in the query stands for half the number of workers. */
    static Figures onWorkers(Lab lab, String sql) throws Exception {
        Input input = lab.workers(Suite.FULL);
        return race(lab, input, sql.formatted(input.n() / 2));
    }

    /** Compares every cell. */
    static Figures race(Lab lab, Input input, String sql) throws Exception {
        Race race =
                Race.first(lab, Contender.firstInLeastwise(lab, input, sql), Contender.firstInDuckDb(lab, input, sql));
        Oracle.requireEqual(
                comparable(race.theirs().rows()), comparable(race.ours().rows()), "The result");
        return race.figures(input, SAME_SQL);
    }

    private static List<String> comparable(List<List<Object>> rows) {
        return rows.stream().flatMap(List::stream).map(PlainQueries::comparable).toList();
    }

    /** Drops the last digits of a double, which depend on the order of a sum, and the trailing zeros of a decimal. */
    private static String comparable(Object cell) {
        if (cell instanceof Double number) {
            return String.valueOf(number.floatValue());
        }
        return cell instanceof BigDecimal number ? number.stripTrailingZeros().toPlainString() : String.valueOf(cell);
    }
}
