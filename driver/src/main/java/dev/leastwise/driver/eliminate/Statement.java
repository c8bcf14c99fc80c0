package dev.leastwise.driver.eliminate;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Query;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes the SQL for the other engine. Every name in it is generated, and it holds no text of the user's. */
final class Statement {
    private static final String UNION = "\nUNION ALL\n";
    private static final String HEADER = """
            -- Each table is the Parquet file of that name in this folder.
            -- The first SELECT has no rows. It gives the columns their labels.
            """;

    private final Outline outline;

    private Statement(Outline outline) {
        this.outline = outline;
    }

    static String table(int part, int slot) {
        return "part" + (part + 1) + "_" + alias(slot);
    }

    static String column(int term) {
        return "c" + (term + 1);
    }

    private static String alias(int slot) {
        return "t" + (slot + 1);
    }

    /** @param labels the empty tables whose columns, side by side, are those of the result */
    static String of(Outline outline, List<String> labels, List<Query> joins) {
        Statement statement = new Statement(outline);
        List<String> selects = new ArrayList<>(List.of("SELECT * FROM " + String.join(" CROSS JOIN ", labels)));
        List<String> parts = IntStream.range(0, joins.size())
                .mapToObj(part -> statement.select(part, joins.get(part).atoms()))
                .toList();
        if (outline.counts()) {
            String rows = parts.isEmpty()
                    ? labels.get(0)
                    : "(\n" + String.join(UNION, parts).indent(2) + ") answers";
            selects.add("SELECT " + statement.list(outline.values()) + " FROM " + rows);
        } else {
            selects.addAll(parts);
        }
        return HEADER + String.join(UNION, selects) + statement.ending() + ";\n";
    }

    private String select(int part, List<Atom> atoms) {
        StringBuilder sql = new StringBuilder("SELECT " + (outline.counts() ? "1 AS answer" : list(outline.values())));
        Map<String, Integer> holders = new HashMap<>();
        List<Integer> waiting =
                new ArrayList<>(IntStream.range(0, atoms.size()).boxed().toList());
        while (!waiting.isEmpty()) {
            // Taking connected tables first spares an engine that keeps our order any needless product.
            int slot = waiting.stream()
                    .filter(each -> !Collections.disjoint(atoms.get(each).variables(), holders.keySet()))
                    .findFirst()
                    .orElse(waiting.get(0));
            List<String> equalities = new ArrayList<>();
            for (String key : atoms.get(slot).variables()) {
                Integer other = holders.putIfAbsent(key, slot);
                if (other != null) {
                    equalities.add(alias(slot) + "." + key + " = " + alias(other) + "." + key);
                }
            }
            String join = equalities.isEmpty() ? "\nCROSS JOIN " : "\nJOIN ";
            sql.append(waiting.size() == atoms.size() ? "\nFROM " : join);
            sql.append(table(part, slot)).append(' ').append(alias(slot));
            sql.append(equalities.isEmpty() ? "" : " ON " + String.join(" AND ", equalities));
            waiting.remove(Integer.valueOf(slot));
        }
        return sql.toString();
    }

    private String list(List<Outline.Value> values) {
        return values.stream().map(this::text).collect(Collectors.joining(", "));
    }

    private String text(Outline.Value value) {
        if (value instanceof Outline.Value.Stored stored) {
            return alias(outline.slotOf(stored.term())) + "." + column(stored.term());
        }
        if (value instanceof Outline.Value.Extreme extreme) {
            return (extreme.greatest() ? "GREATEST(" : "LEAST(") + list(extreme.operands()) + ")";
        }
        return "COUNT(*)";
    }

    private String ending() {
        StringJoiner order = new StringJoiner(", ", "\nORDER BY ", "").setEmptyValue("");
        for (Outline.Key key : outline.order()) {
            order.add((key.output() + 1)
                    + (key.descending() ? " DESC" : " ASC")
                    + (key.nullsFirst() ? " NULLS FIRST" : " NULLS LAST"));
        }
        return order
                + (outline.limit() == null ? "" : "\nLIMIT " + outline.limit())
                + (outline.offset().signum() == 0 ? "" : "\nOFFSET " + outline.offset());
    }
}
