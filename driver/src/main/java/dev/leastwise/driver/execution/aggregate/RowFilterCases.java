package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.Score;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Splits thresholds on scores, and their ANDs and ORs, into disjoint cases. A case gives the codes that it allows for some
 * variables, so it only filters the rows of each table.
 */
final class RowFilterCases {
    private static final List<Map<String, Ranges>> ALWAYS = List.of(Map.of());

    private RowFilterCases() {}

    /** Returns null if the condition compares variables, or if there are more cases than bits in a long. */
    static @Nullable List<Map<String, Ranges>> of(Condition condition) {
        return of(condition, true);
    }

    /** Returns the cases in which a condition holds, or all others. */
    private static @Nullable List<Map<String, Ranges>> of(Condition condition, boolean holds) {
        if (condition instanceof Condition.Within within) {
            Ranges values = holds ? within.values() : within.values().complement();
            return values.size() > Long.SIZE ? null : both(ALWAYS, split(within.score(), values));
        } else if (condition instanceof Condition.All all) {
            return holds ? each(all.conditions(), true) : first(all.conditions(), false);
        } else if (condition instanceof Condition.Any any) {
            return holds ? first(any.conditions(), true) : each(any.conditions(), false);
        }
        return null;
    }

    private static @Nullable List<Map<String, Ranges>> each(List<Condition> conditions, boolean holds) {
        List<Map<String, Ranges>> cases = ALWAYS;
        for (Condition condition : conditions) {
            cases = both(cases, of(condition, holds));
        }
        return cases;
    }

    /** Splits by the first of the conditions that has this outcome. */
    private static @Nullable List<Map<String, Ranges>> first(List<Condition> conditions, boolean holds) {
        List<Map<String, Ranges>> cases = new ArrayList<>();
        List<Map<String, Ranges>> noneSoFar = ALWAYS;
        for (Condition condition : conditions) {
            List<Map<String, Ranges>> more = both(noneSoFar, of(condition, holds));
            if (more == null || cases.size() + more.size() > Long.SIZE) {
                return null;
            }
            cases.addAll(more);
            noneSoFar = both(noneSoFar, of(condition, !holds));
        }
        return cases;
    }

    private static @Nullable List<Map<String, Ranges>> both(
            @Nullable List<Map<String, Ranges>> lefts, @Nullable List<Map<String, Ranges>> rights) {
        if (lefts == null || rights == null) {
            return null;
        }
        List<Map<String, Ranges>> cases = new ArrayList<>();
        for (Map<String, Ranges> left : lefts) {
            for (Map<String, Ranges> right : rights) {
                Map<String, Ranges> both = new HashMap<>(left);
                right.forEach((variable, codes) -> both.merge(variable, codes, Ranges::intersection));
                if (!both.containsValue(Ranges.NONE)) {
                    cases.add(both);
                }
            }
        }
        return cases.size() > Long.SIZE ? null : cases;
    }

    /** Splits each range by the first variable that falls in it, while none passes it. */
    private static List<Map<String, Ranges>> split(Score score, Ranges values) {
        List<Map<String, Ranges>> parts = new ArrayList<>();
        List<String> variables = score.variables();
        for (int range = 0; range < values.size(); range++) {
            Ranges inside = Ranges.of(values.from(range), values.to(range));
            Ranges beaten = score.greatest()
                    ? Ranges.of(0, values.from(range)).union(Ranges.ONLY_NULL)
                    : Ranges.of(0, values.to(range)).complement();
            for (int first = 0; first < variables.size(); first++) {
                Map<String, Ranges> part = new HashMap<>();
                for (int i = 0; i < variables.size(); i++) {
                    part.put(variables.get(i), i < first ? beaten : i == first ? inside : beaten.union(inside));
                }
                parts.add(part);
            }
        }
        if (values.contains(Atom.NULL)) {
            parts.add(variables.stream().collect(Collectors.toMap(each -> each, each -> Ranges.ONLY_NULL)));
        }
        return parts;
    }
}
