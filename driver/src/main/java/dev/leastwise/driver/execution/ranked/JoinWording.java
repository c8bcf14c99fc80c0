package dev.leastwise.driver.execution.ranked;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.Findings;
import dev.leastwise.driver.execution.context.Note;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.ExprText;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.engine.Access;
import dev.leastwise.engine.Plan;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/** Puts the engine's names and its plan into the user's own words. */
final class JoinWording {
    private JoinWording() {}

    /** Returns the words for each atom, each variable and the condition that is tested on each row. */
    static Map<String, String> labels(JoinShape shape, Set<Expr> scoresWithoutRanges) {
        ExprText text = new ExprText(shape.sources());
        Map<String, String> labels = new HashMap<>();
        for (int slot = 0; slot < shape.sources().size(); slot++) {
            String alias = text.alias(shape.sources().get(slot).id());
            // The groups or the numbered rows of a query have no alias, and are worth naming only beside other tables.
            labels.put(
                    JoinShape.atomName(slot),
                    alias.isEmpty() && shape.sources().size() > 1 ? "the rows so far" : alias);
        }
        for (List<Expr> terms : shape.variables.equalTerms()) {
            Expr first = Collections.min(terms, Comparator.comparingInt(Terms::sourceOf));
            labels.put(
                    shape.variables.nameOf(first),
                    Terms.isRowId(first) ? "the rows of " + text.alias(Terms.sourceOf(first)) : text.of(first));
        }
        labels.put(JoinShape.TESTED, text.of(Typing.and(shape.tested(scoresWithoutRanges))));
        return labels;
    }

    /** Returns the structure of a join, and why it is not direct if it is not. */
    static Findings findings(Plan plan, Map<String, String> labels) {
        Findings shape = Findings.of(new Note.Shape(
                plan.acyclic(),
                plan.freeConnex(),
                String.join(" - ", labelled(plan.badPath(), labels)),
                subtrees(-1, plan.joinTree(), labels)));
        List<String> reasons =
                Lists.map(plan.obstacles(), each -> reason(each.cause(), labelled(each.names(), labels)));
        return plan.access() == Access.DIRECT
                ? shape
                : shape.and(Findings.of(new Note.Fallback(plan.access(), String.join("; ", Lists.distinct(reasons)))));
    }

    private static String subtrees(int parent, List<Integer> parents, Map<String, String> labels) {
        StringJoiner text = new StringJoiner(", ");
        for (int atom = 0; atom < parents.size(); atom++) {
            if (parents.get(atom) == parent) {
                String below = subtrees(atom, parents, labels);
                text.add(labels.get(JoinShape.atomName(atom)) + (below.isEmpty() ? "" : " (" + below + ")"));
            }
        }
        return text.toString();
    }

    private static List<String> labelled(List<String> names, Map<String, String> labels) {
        return Lists.map(names, name -> labels.getOrDefault(name, name));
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
