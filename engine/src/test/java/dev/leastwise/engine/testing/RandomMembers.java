package dev.leastwise.engine.testing;

import static dev.leastwise.engine.testing.Queries.NULL;
import static dev.leastwise.engine.testing.Queries.compare;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Operator;
import dev.leastwise.engine.Query;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.SortKey;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A small query on different members of a group, in a random spelling, with ties, NULLs and repeated ids. */
public final class RandomMembers {
    private final Random random;
    private final List<Atom> atoms = new ArrayList<>();
    private final List<Condition> conditions = new ArrayList<>();
    private final List<SortKey> order = new ArrayList<>();
    private final List<String> scored = new ArrayList<>();
    private final List<String> key;
    private final boolean greatest;

    public RandomMembers(long seed, int mostMembers) {
        random = new Random(seed * 0x9E3779B97F4A7C15L);
        key = List.of("g", "h").subList(0, random.nextInt(3));
        greatest = random.nextBoolean();
        boolean twoKinds = random.nextInt(6) == 0;
        addMembers("a", twoKinds ? 2 : 2 + random.nextInt(mostMembers - 1));
        List<String> ofMembers = List.copyOf(scored);
        if (twoKinds) {
            addMembers("b", 2);
        } else if (random.nextBoolean()) {
            Map<String, int[]> columns = new LinkedHashMap<>(Map.of("y", column(4, 4)));
            key.subList(0, random.nextInt(key.size() + 1)).forEach(variable -> columns.put(variable, column(4, 2)));
            atoms.add(new Atom("other", 4, columns));
            switch (random.nextInt(3)) {
                case 0 -> scored.add("y");
                case 1 -> conditions.add(new Condition.Compare("y", anyOperator(), new Score(greatest, ofMembers)));
                default -> {}
            }
        }
        if (random.nextInt(4) == 0) {
            int from = random.nextInt(3);
            conditions.add(
                    new Condition.Within(new Score(greatest, scored), Ranges.of(from, from + 1 + random.nextInt(3))));
        }
        if (random.nextInt(5) > 0) {
            order.add(new SortKey(new Score(greatest, scored), random.nextBoolean(), random.nextBoolean()));
        }
        if (atoms.stream().anyMatch(atom -> atom.variables().contains("copy"))) {
            conditions.add(new Condition.Within(Score.least("copy"), Ranges.of(0, 1)));
        }
        Collections.shuffle(conditions, random);
    }

    private int[] column(int rows, int values) {
        boolean nulls = random.nextInt(3) == 0;
        return IntStream.range(0, rows)
                .map(row -> nulls && random.nextInt(6) == 0 ? NULL : random.nextInt(values))
                .toArray();
    }

    private void addMembers(String kind, int count) {
        int rows = 3 + random.nextInt(5) + 2 * key.size();
        Map<String, int[]> shared = new LinkedHashMap<>();
        key.forEach(variable -> shared.put(variable, column(rows, variable.equals("g") ? 2 : 1 + random.nextInt(2))));
        int[] ids = random.nextBoolean()
                ? column(rows, 3 + random.nextInt(5))
                : IntStream.range(0, rows).map(row -> row * 13 % 17).toArray();
        int[] scores = column(rows, 4);
        int[] named = IntStream.range(0, 17).filter(id -> random.nextInt(9) > 0).toArray();
        int[] traits = column(named.length, 4);
        int lookUp = random.nextInt(5);
        int chains = random.nextBoolean() ? 1 : 1 + random.nextInt(count);
        for (int member = 0; member < count; member++) {
            String id = kind + member;
            Map<String, int[]> columns = new LinkedHashMap<>(shared);
            columns.put(id, ids.clone());
            columns.put(id + "x", scores);
            if (id.equals("a1") && !key.isEmpty() && random.nextInt(4) == 0) {
                columns.put("copy", shared.get("g"));
            }
            atoms.add(new Atom(id, rows, columns));
            if (lookUp < 3) {
                atoms.add(new Atom(id + "name", named.length, new TreeMap<>(Map.of(id, named, id + "t", traits))));
            }
            scored.addAll(
                    lookUp == 0 ? List.of(id + "t") : lookUp == 1 ? List.of(id + "x", id + "t") : List.of(id + "x"));
            for (int earlier = 0; earlier < member; earlier++) {
                if ((member - earlier) % chains != 0) {
                    relate(kind + earlier, Operator.NOT_EQUAL, id);
                } else if (member - earlier == chains) {
                    relate(kind + earlier, Operator.LESS, id);
                } else if (random.nextBoolean()) {
                    relate(
                            kind + earlier,
                            List.of(Operator.LESS, Operator.LESS_OR_EQUAL, Operator.NOT_EQUAL)
                                    .get(random.nextInt(3)),
                            id);
                }
            }
        }
    }

    private void relate(String left, Operator operator, String right) {
        conditions.add(
                random.nextBoolean() ? compare(left, operator, right) : compare(right, operator.swapped(), left));
    }

    public Query query() {
        return new Query(atoms, conditions, null, order);
    }

    public Query withFurtherKeys() {
        for (int i = 0; i < 3; i++) {
            order.add(new SortKey(Score.least(anyVariable()), random.nextBoolean(), random.nextBoolean()));
        }
        return query();
    }

    /** Returns the query with one change that most often tells the members apart. */
    public Query nearMiss() {
        int place = random.nextInt(conditions.size());
        switch (random.nextInt(7)) {
            case 0 -> conditions.remove(place);
            case 1 -> conditions.set(place, compare("a0", anyOperator(), "a1"));
            case 2 -> conditions.add(compare(anyVariable(), anyOperator(), anyVariable()));
            case 3 -> conditions.add(new Condition.Within(Score.least(anyVariable()), Ranges.of(1, 9)));
            case 4 -> conditions.add(new Condition.Within(new Score(!greatest, scored), Ranges.of(1, 3)));
            case 5 ->
                order.replaceAll(first ->
                        new SortKey(new Score(greatest, scored.subList(1, scored.size())), true, true));
            default -> {
                Atom atom = atoms.remove(random.nextInt(atoms.size()));
                Map<String, int[]> columns = new LinkedHashMap<>(atom.columns());
                columns.put(
                        List.copyOf(atom.variables()).get(random.nextInt(columns.size())), column(atom.rowCount(), 4));
                atoms.add(new Atom(atom.name(), atom.rowCount(), columns));
            }
        }
        return query();
    }

    private Operator anyOperator() {
        return List.of(Operator.values()).get(random.nextInt(6));
    }

    private String anyVariable() {
        List<String> variables =
                List.copyOf(atoms.get(random.nextInt(atoms.size())).variables());
        return variables.get(random.nextInt(variables.size()));
    }
}
