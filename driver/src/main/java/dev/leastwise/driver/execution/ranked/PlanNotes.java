package dev.leastwise.driver.execution.ranked;

import dev.leastwise.driver.execution.context.Note;
import dev.leastwise.driver.execution.context.Report;
import dev.leastwise.engine.Access;
import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Plan;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/** Puts the engine's plan into the user's own words. */
final class PlanNotes {
    private PlanNotes() {}

    /** Reports the structure of a join, and why it is not direct if it is not. An EXPLAIN may end here. */
    static void report(Plan plan, EncodedJoin encoded, Report report) {
        Map<String, String> labels = encoded.labels();
        report.add(shape(plan, encoded, labels));
        if (plan.access() != Access.DIRECT) {
            Set<String> reasons = new LinkedHashSet<>();
            for (Plan.Obstacle obstacle : plan.obstacles()) {
                reasons.add(reason(obstacle.cause(), labelled(obstacle.names(), labels)));
            }
            report.add(new Note.Fallback(plan.access(), String.join("; ", reasons)));
        }
        report.proceed();
    }

    private static Note.Shape shape(Plan plan, EncodedJoin encoded, Map<String, String> labels) {
        return new Note.Shape(
                plan.acyclic(),
                plan.freeConnex(),
                String.join(" - ", labelled(plan.badPath(), labels)),
                subtrees(-1, plan.joinTree(), encoded.query().atoms()));
    }

    private static String subtrees(int parent, List<Integer> parents, List<Atom> atoms) {
        StringJoiner text = new StringJoiner(", ");
        for (int atom = 0; atom < parents.size(); atom++) {
            if (parents.get(atom) == parent) {
                String below = subtrees(atom, parents, atoms);
                text.add(atoms.get(atom).name() + (below.isEmpty() ? "" : " (" + below + ")"));
            }
        }
        return text.toString();
    }

    private static List<String> labelled(List<String> names, Map<String, String> labels) {
        List<String> labelled = new ArrayList<>();
        for (String name : names) {
            labelled.add(labels.getOrDefault(name, name));
        }
        return labelled;
    }

    private static String reason(Plan.Cause cause, List<String> names) {
        String list = String.join(", ", names);
        return switch (cause) {
            case BAD_PATH ->
                String.join(" - ", names) + " is a bad path, so a step is quick but a jump or a count takes passes over"
                        + " the tables";
            case FURTHER_KEYS -> "a jump into a large tie must first order that tie by " + list;
            case OPAQUE_CONDITION -> list + " is tested on each row of the join";
            case CONFLICTING_CONDITION ->
                "the condition on " + list + " cannot be indexed beside the order and the other conditions, so it is"
                        + " tested on each row of the join";
            case CYCLE -> "the tables " + list + " are joined in a cycle, so their join is stored";
            case PROJECTION ->
                "the distinct combinations of " + list + " leave out a column that links them (they are not"
                        + " free-connex), so they are stored";
            case ORDER -> "no index serves the order by " + list + ", so the rows are stored and sorted";
        };
    }
}
