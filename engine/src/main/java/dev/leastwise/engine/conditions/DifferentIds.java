package dev.leastwise.engine.conditions;

import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Operator;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.hypergraph.Hypergraph;
import dev.leastwise.engine.index.Deals;
import dev.leastwise.engine.rows.FilterClause;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Comparisons that say no more and no less than this: some variables all differ, and those of each chain ascend.
 *
 * @param clauses the comparisons, implied ones included
 */
record DifferentIds(List<List<String>> chains, List<FilterClause> clauses) {
    /** The most deals that become chains of their own, which is those of five members. Each costs an index. */
    private static final BigInteger MOST_DEALS = BigInteger.valueOf(120);

    /** Returns each set of variables that comparisons link, if they are of this kind. */
    static List<DifferentIds> among(List<FilterClause> clauses) {
        List<FilterClause> comparisons = clauses.stream()
                .filter(clause -> clause.only() instanceof Condition.Compare compare
                        && compare.operator() != Operator.EQUAL
                        && compare.score().variables().size() == 1)
                .toList();
        return new Hypergraph(comparisons.stream().map(FilterClause::variables).toList())
                .components(Set.of()).stream()
                        .map(linked -> of(linked.stream().map(comparisons::get).toList()))
                        .filter(Objects::nonNull)
                        .toList();
    }

    private static @Nullable DifferentIds of(List<FilterClause> clauses) {
        List<String> ids = clauses.stream()
                .flatMap(clause -> clause.variables().stream())
                .distinct()
                .toList();
        boolean[][] atMost = new boolean[ids.size()][ids.size()];
        boolean[][] differ = new boolean[ids.size()][ids.size()];
        for (FilterClause clause : clauses) {
            Condition.Compare compare = (Condition.Compare) Objects.requireNonNull(clause.only());
            int left = ids.indexOf(compare.variable());
            int right = ids.indexOf(compare.score().variables().get(0));
            atMost[left][right] |= !compare.operator().holds(1);
            atMost[right][left] |= !compare.operator().holds(-1);
            differ[left][right] |= !compare.operator().holds(0);
            differ[right][left] = differ[left][right];
        }
        close(atMost, differ);
        // Each id joins the chain of the first one that it is ordered with.
        int[] firsts = IntStream.range(0, ids.size())
                .map(id -> IntStream.range(0, id)
                        .filter(other -> atMost[id][other] || atMost[other][id])
                        .findFirst()
                        .orElse(id))
                .toArray();
        Map<Integer, List<String>> chains = new TreeMap<>();
        for (int id = 0; id < firsts.length; id++) {
            List<String> chain = chains.computeIfAbsent(firsts[id], first -> new ArrayList<>());
            int below = 0;
            for (int other = 0; other < id; other++) {
                boolean ordered = atMost[id][other] || atMost[other][id];
                if (!differ[id][other] || ordered != (firsts[other] == firsts[id])) {
                    return null;
                }
                below += atMost[other][id] ? 1 : 0;
            }
            if (atMost[id][id] || differ[id][id]) {
                return null;
            }
            chain.add(below, ids.get(id));
        }
        return new DifferentIds(List.copyOf(chains.values()), clauses);
    }

    /** Adds what follows along paths of {@code <=}. The ends of one differ if those of any part do. */
    private static void close(boolean[][] atMost, boolean[][] differ) {
        for (int via = 0; via < atMost.length; via++) {
            for (int low = 0; low < atMost.length; low++) {
                for (int high = 0; high < atMost.length; high++) {
                    if (atMost[low][via] && atMost[via][high]) {
                        atMost[low][high] = true;
                        differ[low][high] |= differ[low][via] || differ[via][high];
                        differ[high][low] = differ[low][high];
                    }
                }
            }
        }
    }

    /** Returns the variables, chain by chain. */
    List<String> ids() {
        return chains.stream().flatMap(List::stream).toList();
    }

    Deals deals() {
        return new Deals(chains.stream().map(List::size).toList());
    }

    /** Returns the other clauses. */
    List<FilterClause> takenFrom(List<FilterClause> all) {
        return all.stream().filter(clause -> !clauses.contains(clause)).toList();
    }

    /**
     * Respells such comparisons as plain chains: one list of clauses for each way to deal. Returns none if there are no such
     * comparisons, or too many ways for a union.
     */
    static List<List<FilterClause>> asChains(List<FilterClause> clauses) {
        List<DifferentIds> all =
                among(clauses).stream().filter(each -> each.clauses.size() > 1).toList();
        BigInteger ways = all.stream().map(each -> each.deals().count()).reduce(BigInteger.ONE, BigInteger::multiply);
        if (all.isEmpty() || ways.compareTo(MOST_DEALS) > 0) {
            return List.of();
        }
        List<List<FilterClause>> respelled = List.of(clauses);
        for (DifferentIds each : all) {
            respelled = respelled.stream()
                    .flatMap(one -> each.respell(one).stream())
                    .toList();
        }
        return respelled;
    }

    private List<List<FilterClause>> respell(List<FilterClause> all) {
        List<String> ids = ids();
        Deals deals = deals();
        int[] deal = new int[ids.size()];
        deals.reset(deal, 1);
        List<List<FilterClause>> respelled = new ArrayList<>();
        do {
            List<FilterClause> chain = new ArrayList<>(takenFrom(all));
            for (int place = 1; place < deal.length; place++) {
                String low = ids.get(deals.member(deal, place - 1));
                String high = ids.get(deals.member(deal, place));
                chain.add(FilterClause.of(new Condition.Compare(low, Operator.LESS, Score.least(high))));
            }
            respelled.add(chain);
        } while (Deals.turn(deal, 1));
        return respelled;
    }
}
