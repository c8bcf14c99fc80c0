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
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeSet;

/** Puts the engine's names and its plan into the user's own words. */
final class JoinWording {
    private JoinWording() {}

    /** Returns the words for each atom, each variable and each condition across tables. */
    static Map<String, String> labels(JoinShape shape, Expr tested) {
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
        shape.conjuncts
                .indexable()
                .forEach((written, form) -> labels.merge(
                        keyOf(form.compared().stream()
                                .flatMap(List::stream)
                                .map(shape.variables::nameOf)
                                .toList()),
                        text.of(Typing.and(written)),
                        (first, next) -> first + " AND " + next));
        labels.put(JoinShape.TESTED, text.of(tested));
        return labels;
    }

    /** Returns the structure of a join, and why it is not direct if it is not. */
    static Findings findings(Plan plan, Map<String, String> labels) {
        Findings shape = Findings.of(new Note.Shape(
                plan.acyclic(),
                plan.freeConnex(),
                String.join(" - ", labelled(plan.badPath(), labels)),
                subtrees(-1, plan.joinTree(), labels)));
        return shape.and(findings(plan.obstacles(), labels));
    }

    static Findings findings(List<Plan.Obstacle> obstacles, Map<String, String> labels) {
        return new Findings(Lists.map(obstacles, obstacle -> fallback(obstacle, labels)));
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

    private static Note fallback(Plan.Obstacle obstacle, Map<String, String> labels) {
        List<String> names = labelled(obstacle.names(), labels);
        String list = String.join(", ", names);
        return switch (obstacle.cause()) {
            case BAD_PATH ->
                new Note.Fallback(
                        Access.SELECTION,
                        linked(names) + " (a bad path), so a jump or a count takes passes over the tables",
                        "Scroll rather than jump, or filter the score by a constant.");
            case FURTHER_KEYS ->
                new Note.Fallback(
                        Access.SELECTION,
                        "a jump into a large tie must first order that tie by " + list,
                        "Drop the later sort keys, since ties fall the same way every time without them.");
            case OPAQUE_CONDITION ->
                new Note.Fallback(
                        Access.SCAN,
                        list + " is tested on each row of the join",
                        "Move its terms so that one side reads one table, and the other one table or a LEAST or GREATEST.");
            case CONFLICTING_CONDITION ->
                new Note.Fallback(
                        Access.SCAN,
                        labels.getOrDefault(keyOf(obstacle.names()), "the condition on " + list)
                                + " has no index beside the rest of the query, so it is tested on each row of the join",
                        "Filter the tables, so that the join is smaller.");
            case ORDER ->
                new Note.Fallback(
                        Access.SCAN,
                        "no index serves the order by " + list + " beside the conditions",
                        "Order by what the conditions compare, or not at all.");
            case COUNTED_ORDER ->
                new Note.Fallback(
                        Access.SELECTION,
                        "no index serves the order by " + list
                                + " beside the conditions, so each jump counts the join several times",
                        "Scroll rather than jump, or order by what the conditions compare.");
            case CYCLE ->
                new Note.Fallback(
                        Access.MATERIALIZED,
                        "the tables " + list + " are joined in a cycle, so their join is stored",
                        "Filter the tables, so that the join is smaller.");
            case PROJECTION ->
                new Note.Fallback(
                        Access.MATERIALIZED,
                        "the distinct combinations of " + list
                                + " leave out a column that links them, so they are stored",
                        "Select the join columns too.");
        };
    }

    /** Words a bad path, which runs from one value to another through join columns. */
    private static String linked(List<String> path) {
        int last = path.size() - 1;
        return last < 2
                ? "the values that are compared lie more than one join apart"
                : path.get(0) + " reaches " + path.get(last) + " only through "
                        + String.join(" and ", path.subList(1, last));
    }

    /** Returns the key of the label of the conditions on some variables. */
    private static String keyOf(Collection<String> variables) {
        return new TreeSet<>(variables).toString();
    }
}
