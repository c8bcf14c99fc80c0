package dev.leastwise.engine.leaders;

import dev.leastwise.engine.Access;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Engine;
import dev.leastwise.engine.Plan;
import dev.leastwise.engine.Query;
import dev.leastwise.engine.memory.Reservation;
import java.util.List;
import java.util.stream.Stream;

/** The first answers of each group of a query. Which of several tied answers is kept depends on the query alone. */
public final class Leaders {
    /** What is counted in each group. */
    public enum Counted {
        /** Answers, as by {@code ROW_NUMBER}. */
        ANSWERS,
        /** Answers, but keeping all that tie with the last on every sort key, as by {@code RANK}. */
        ANSWERS_WITH_TIES,
        /** Distinct values of the sort keys, as by {@code DENSE_RANK}. */
        TIES
    }

    private final Contest contest;
    private final Plan unordered;

    private Leaders(Contest contest, Budget budget) {
        this.contest = contest;
        Query query = contest.query();
        this.unordered = Engine.plan(new Query(query.atoms(), query.conditions(), query.free(), List.of()), budget);
    }

    /**
     * Chooses how to find the leaders. Reads the data as {@link Engine#plan} does, but builds no index.
     *
     * @param groupBy free variables, or none for one group. NULLs form a group
     * @param count at least 1
     */
    public static Leaders plan(Query query, List<String> groupBy, int count, Counted counted, Budget budget) {
        return new Leaders(new Contest(query, groupBy, count, counted), budget);
    }

    public Access access() {
        return unordered.access() == Access.MATERIALIZED ? Access.MATERIALIZED : Access.SCAN;
    }

    /** Returns why access is not direct; empty if it is. */
    public List<Plan.Obstacle> obstacles() {
        Plan.Obstacle order = new Plan.Obstacle(Plan.Cause.ORDER, List.copyOf(contest.variables()));
        return Stream.concat(unordered.obstacles().stream(), Stream.of(order)).toList();
    }

    /**
     * Returns the row of each atom in each kept answer, as {@code rows[atom][answer]}. Groups ascend by their values,
     * with NULL last, and each is in the query's order. Only these arrays stay reserved in the budget.
     */
    public int[][] find(Budget budget) {
        try (Reservation memory = new Reservation(budget)) {
            int[][] rows = new LeaderScan(contest, memory).find(unordered.build(memory));
            memory.handOver((long) Integer.BYTES * rows.length * rows[0].length);
            return rows;
        }
    }
}
