package dev.leastwise.driver.eliminate;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Elimination;
import dev.leastwise.engine.Query;
import dev.leastwise.engine.Score;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Says why a query cannot be eliminated, in the user's own names. */
final class EliminationRefusals {
    private EliminationRefusals() {}

    static Failure because(String reason) {
        return new Failure(SqlState.REFUSED, "Cannot eliminate this query: " + reason);
    }

    static Failure leftToEngine(String what) {
        return because(what + " is not carried over. Select the columns that it needs, and apply it to the result in"
                + " the other engine.");
    }

    static Failure of(Elimination.Refusal refusal, Query query, Map<String, String> labels) {
        List<String> names = refusal.names().stream()
                .map(name -> labels.getOrDefault(name, name))
                .toList();
        String list = String.join(", ", names);
        return because(
                switch (refusal.reason()) {
                    case BAD_PATH ->
                        String.join(" - ", names)
                                + " is a bad path, and no plain joins of quasilinear size are known to"
                                + " replace a comparison along one. Leastwise can still run the query itself.";
                    case CYCLE -> "the tables " + list + " are joined in a cycle.";
                    case CONDITIONS ->
                        "beside equalities, it may have one condition across tables, which compares an expression over one"
                                + " table with another or with a LEAST or GREATEST of such. It has "
                                + conditions(query, labels) + ".";
                    case PROJECTION ->
                        "DISTINCT or a subquery keeps only " + list
                                + ", which leaves out a column that links or compares the"
                                + " tables. Select that column too, or join the subquery's tables.";
                    case TOO_MANY_ORDERS ->
                        list + " would have to be put in more than 4,096 orders, with a join for each.";
                    case ORDER -> throw new IllegalStateException("The order is left to the other engine", refusal);
                });
    }

    private static String conditions(Query query, Map<String, String> labels) {
        StringJoiner text = new StringJoiner(" and ");
        for (Condition condition : query.conditions()) {
            if (condition instanceof Condition.Compare compare) {
                text.add("a comparison of " + labels.get(compare.variable()) + " with "
                        + score(compare.score(), labels));
            } else if (condition instanceof Condition.Within within) {
                text.add("a comparison of " + score(within.score(), labels) + " with constants");
            } else {
                text.add(labels.get(((Condition.Opaque) condition).name()));
            }
        }
        return text.toString();
    }

    private static String score(Score score, Map<String, String> labels) {
        String list = score.variables().stream().map(labels::get).collect(Collectors.joining(", "));
        return score.variables().size() == 1 ? list : (score.greatest() ? "GREATEST(" : "LEAST(") + list + ")";
    }
}
