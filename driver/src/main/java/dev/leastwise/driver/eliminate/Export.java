package dev.leastwise.driver.eliminate;

import dev.leastwise.driver.cache.QueryMemory;
import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.ColumnBuilder;
import dev.leastwise.driver.execution.ConstantSubqueries;
import dev.leastwise.driver.execution.StoredSubqueries;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Findings;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.cursor.ColumnCells;
import dev.leastwise.driver.execution.ranked.EncodedJoin;
import dev.leastwise.driver.execution.ranked.LoadedColumns;
import dev.leastwise.driver.execution.ranked.PlannedJoin;
import dev.leastwise.driver.plan.Command;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Elimination;
import dev.leastwise.engine.Query;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.parallel.Parallel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Eliminates the comparison of one query, and writes what comes of it to a folder. */
public final class Export {
    /** The file of the statement. It is written last, so a folder that has it is complete. */
    public static final String SQL_FILE = "query.sql";

    private static final String ROW_COLUMN = "source_row";

    private final Outline outline;
    private final EncodedJoin encoded;
    private final LoadedColumns inputs;
    private final Destination destination;
    private final QueryMemory memory;

    /**
     * A relation that was written.
     *
     * @param table the name by which the query knows the table that the rows come from
     */
    public record Written(String file, String table, int tuples) {}

    private Export(Outline outline, Destination destination, Context context) {
        RankedJoin join = outline.join();
        this.outline = outline;
        this.encoded = EncodedJoin.of(join, List.of(), outline.terms(), context);
        this.inputs = LoadedColumns.load(join.sources(), join.where(), outline.terms(), context);
        this.destination = destination;
        this.memory = context.memory();
    }

    /** The work writes to a folder that is new or empty, and on any failure leaves it as it was. */
    public static Prepared<List<Written>> prepare(Command.Run statement, Path folder, Context context) {
        if (!statement.rewritten().isEmpty()) {
            throw EliminationRefusals.leftToEngine(statement.rewritten().get(0));
        }
        Prepared<LogicalPlan.Query> resolved =
                new ConstantSubqueries(Outline.ungrouped(statement.query())).prepare(context);
        Outline outline = new Outline(resolved.run());
        RankedJoin join = outline.join();
        StoredSubqueries stored = new StoredSubqueries(join, outline.terms());
        Context reading = stored.readableIn(context);
        Findings findings = resolved.findings()
                .and(stored.findings(context))
                .and(PlannedJoin.findingsOfSubqueries(join, outline.terms(), reading));
        return new Prepared<>(findings, () -> {
            try (Destination destination = Destination.open(folder)) {
                List<Written> written = new Export(outline, destination, reading).write(statement.labels());
                destination.keep();
                return written;
            }
        });
    }

    private List<Written> write(List<String> labels) {
        Map<String, String> names = encoded.labels(outline.join());
        List<Elimination.Part> parts;
        try {
            parts = Elimination.of(encoded.query(), memory);
        } catch (Elimination.Refusal refusal) {
            throw EliminationRefusals.of(refusal, encoded.query(), names);
        }
        List<Written> written = new ArrayList<>();
        for (int part = 0; part < parts.size(); part++) {
            memory.progress("Writing the relations", part, parts.size());
            for (int slot = 0; slot < parts.get(part).rows().size(); slot++) {
                Atom atom = parts.get(part).query().atoms().get(slot);
                String table = Statement.table(part, slot);
                writeRelation(table, slot, atom, parts.get(part).rows().get(slot));
                written.add(new Written(
                        Destination.fileOf(table), names.getOrDefault(atom.name(), atom.name()), atom.rowCount()));
            }
        }
        List<Query> joins = parts.stream().map(Elimination.Part::query).toList();
        destination.writeText(SQL_FILE, Statement.of(outline, writeLabels(labels), joins));
        return written;
    }

    private void writeRelation(String table, int slot, Atom atom, int[] rows) {
        try (QueryMemory file = memory.child()) {
            Map<String, Column> columns = new LinkedHashMap<>();
            atom.columns().forEach((key, values) -> columns.put(key, new Column.Ints(SqlType.INTEGER, values, null)));
            List<Expr> terms = outline.terms();
            for (int term = 0; term < terms.size(); term++) {
                if (outline.slotOf(term) == slot) {
                    columns.put(Statement.column(term), evaluate(terms.get(term), slot, rows, file));
                }
            }
            columns.put(ROW_COLUMN, rowNumbers(slot, rows, file));
            destination.writeTable(table, columns, file);
        }
    }

    private Column evaluate(Expr term, int slot, int[] rows, Budget budget) {
        int[] current = new int[encoded.selections().length];
        Cell cell = inputs.compile(List.of(term), ColumnCells.at(encoded.selections(), current))
                .get(0);
        ColumnBuilder values = new ColumnBuilder(term.type(), rows.length, budget);
        for (int tuple = 0; tuple < rows.length; tuple++) {
            if (tuple % Parallel.CHUNK == 0) {
                budget.checkpoint();
            }
            current[slot] = rows[tuple];
            values.add(cell);
        }
        return values.build();
    }

    private Column rowNumbers(int slot, int[] rows, Budget budget) {
        int[] selection = encoded.selections()[slot];
        int[] numbers = Allocate.ints(budget, rows.length);
        Arrays.setAll(numbers, tuple -> 1 + (selection == null ? rows[tuple] : selection[rows[tuple]]));
        return new Column.Ints(SqlType.INTEGER, numbers, null);
    }

    /**
     * Writes the labels as the column names of empty tables, since engines share no way to quote them in SQL. A file
     * cannot have a name twice, so a repeated label starts another. Returns the tables.
     */
    private List<String> writeLabels(List<String> labels) {
        List<Map<String, Column>> groups = new ArrayList<>();
        Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        for (int i = 0; i < labels.size(); i++) {
            if (i == 0 || taken.contains(labels.get(i))) {
                groups.add(new LinkedHashMap<>());
                taken.clear();
            }
            taken.add(labels.get(i));
            groups.get(groups.size() - 1).put(labels.get(i), new ColumnBuilder(outline.typeOf(i), 0, memory).build());
        }
        List<String> tables = new ArrayList<>();
        for (Map<String, Column> group : groups) {
            String table = "labels" + (tables.size() + 1);
            destination.writeTable(table, group, memory);
            tables.add(table);
        }
        return tables;
    }
}
