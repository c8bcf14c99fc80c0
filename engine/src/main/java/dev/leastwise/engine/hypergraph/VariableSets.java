package dev.leastwise.engine.hypergraph;

import dev.leastwise.engine.Condition;
import dev.leastwise.engine.SortKey;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Sets of variables, and names for those that the planner derives. */
public final class VariableSets {
    /** A noncharacter, so that a derived name is never one of the query's own. */
    private static final char MARK = '\uFFFF';

    private VariableSets() {}

    /** Names a variable that stands for {@code variable} in some role. */
    public static String derived(String variable, String role) {
        return variable + MARK + role;
    }

    /** Returns the query's own variable that {@code variable} is, or stands for. */
    public static String original(String variable) {
        int mark = variable.indexOf(MARK);
        return mark < 0 ? variable : variable.substring(0, mark);
    }

    /** Returns those of {@code variables} that are among {@code others}, in order. */
    public static List<String> common(Collection<String> variables, Collection<String> others) {
        List<String> common = new ArrayList<>(variables);
        common.retainAll(others);
        return common;
    }

    /** Returns those of {@code variables} that are not among {@code others}, in order. */
    public static List<String> without(Collection<String> variables, Collection<String> others) {
        List<String> rest = new ArrayList<>(variables);
        rest.removeAll(others);
        return rest;
    }

    public static Set<String> union(Collection<String> variables, Collection<String> others) {
        Set<String> union = new LinkedHashSet<>(variables);
        union.addAll(others);
        return union;
    }

    public static Set<String> of(List<SortKey> keys) {
        Set<String> variables = new LinkedHashSet<>();
        keys.forEach(key -> variables.addAll(key.score().variables()));
        return variables;
    }

    /** Returns the variables that a condition names. An opaque one names none. */
    public static Set<String> of(Condition condition) {
        if (condition instanceof Condition.Compare compare) {
            return union(List.of(compare.variable()), compare.score().variables());
        }
        if (condition instanceof Condition.Within within) {
            return new LinkedHashSet<>(within.score().variables());
        }
        Set<String> variables = new LinkedHashSet<>();
        List<Condition> parts = condition instanceof Condition.Any any
                ? any.conditions()
                : condition instanceof Condition.All all ? all.conditions() : List.of();
        parts.forEach(part -> variables.addAll(of(part)));
        return variables;
    }
}
