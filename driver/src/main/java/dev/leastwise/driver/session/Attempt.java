package dev.leastwise.driver.session;

import dev.leastwise.driver.cache.QueryMemory;
import dev.leastwise.driver.catalog.Catalog;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.eliminate.Export;
import dev.leastwise.driver.execution.PhysicalPlanner;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.OpenRows;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.context.Purpose;
import dev.leastwise.driver.execution.cursor.ForwardingCursor;
import dev.leastwise.driver.execution.cursor.ListCursor;
import dev.leastwise.driver.execution.cursor.RowCursor;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.plan.Command;
import dev.leastwise.driver.type.SqlType;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One attempt to bind and run a statement, over one version of each table that it names. */
final class Attempt {
    private final Catalog catalog;
    private final Settings settings;
    private final SqlType countType;
    private final QueryMemory memory;
    private final Map<String, Catalog.Entry> tables = new LinkedHashMap<>();

    Attempt(Catalog catalog, Settings settings, SqlType countType, QueryMemory memory) {
        this.countType = countType;
        this.catalog = catalog;
        this.settings = settings;
        this.memory = memory;
    }

    QueryMemory memory() {
        return memory;
    }

    /** Finds a table, in the version that this execution first saw. */
    Catalog.Entry table(String name) {
        return tables.computeIfAbsent(name, catalog::table);
    }

    /** Returns whether another attempt may escape {@code failure}, having done what it takes. */
    boolean recoverFrom(Failure failure) {
        if (failure.state() == SqlState.FILE_CHANGED) {
            return true;
        }
        // A type that was taken from a sample may be all that is wrong.
        return (failure.state() == SqlState.WRONG_TYPE
                        || failure.state() == SqlState.BAD_CONVERSION
                        || failure.state() == SqlState.BAD_DATE_TIME
                        || failure.state() == SqlState.OUT_OF_RANGE)
                && settleTables();
    }

    /** Makes the types of every table final, and returns whether any changed. */
    boolean settleTables() {
        boolean changed = false;
        for (Catalog.Entry entry : tables.values()) {
            changed |= entry.table().settle(memory);
        }
        return changed;
    }

    /** Runs a command. Closing the result's rows closes the memory. */
    Result run(Command command) {
        if (command instanceof Command.Run run) {
            Prepared<OpenRows> prepared =
                    PhysicalPlanner.rows(run.query(), false).prepare(context(running(false)));
            return result(command, prepared.run().cursor(), prepared.findings().warnings());
        }
        List<@Nullable Object[]> rows = new ArrayList<>();
        for (List<String> row : text(command)) {
            rows.add(row.toArray());
        }
        List<SqlType> types = Collections.nCopies(Headings.of(command).size(), SqlType.VARCHAR);
        return result(command, new ListCursor(types, rows), List.of());
    }

    /** Writes the eliminated form of a query, and then closes the memory. */
    Session.Exported eliminate(Command command, Path folder) {
        if (!(command instanceof Command.Run run)) {
            throw new Failure(SqlState.REFUSED, "Only a SELECT can be eliminated.");
        }
        Prepared<List<Export.Written>> export = Export.prepare(run, folder, context(running(false)));
        List<Export.Written> relations = export.run();
        memory.close();
        return new Session.Exported(relations, warnings(export.findings().warnings()));
    }

    private List<List<String>> text(Command command) {
        if (command instanceof Command.Explain explain) {
            return Explanation.of(
                    explain.statement().query(), context(explain.analyze() ? running(true) : Purpose.EXPLAIN));
        }
        if (command instanceof Command.Describe describe) {
            return describe(describe.table().table());
        }
        if (command instanceof Command.DescribeQuery query) {
            return Lists.map(
                    Headings.of(query.statement()),
                    column -> List.of(column.label(), column.type().toString(), ""));
        }
        return catalog.tableNames().stream().map(List::of).toList();
    }

    /** Lists the columns. What was guessed about the whole file stands with the first. */
    private List<List<String>> describe(Table table) {
        settleTables();
        List<String> notes = new ArrayList<>();
        table.guesses(memory).forEach((key, value) -> notes.add(key + "=" + value));
        List<List<String>> rows = new ArrayList<>();
        for (Field field : table.fields(memory)) {
            if (!field.note().isEmpty()) {
                notes.add(field.note());
            }
            rows.add(List.of(field.name(), field.type().toString(), String.join("; ", notes)));
            notes.clear();
        }
        return rows;
    }

    private Purpose running(boolean explains) {
        return new Purpose(true, settings.strict(), explains);
    }

    private Context context(Purpose purpose) {
        Map<Object, Object> versions = new HashMap<>();
        for (Catalog.Entry entry : tables.values()) {
            versions.put(entry.table().location(), entry.table().identity());
        }
        return new Context(memory, purpose, versions, countType);
    }

    private Result result(Command command, RowCursor rows, List<String> planWarnings) {
        return new Result(
                Headings.of(command), ForwardingCursor.onClose(rows, memory::close), () -> warnings(planWarnings));
    }

    private List<String> warnings(List<String> planWarnings) {
        Set<String> all = new LinkedHashSet<>(planWarnings);
        for (Catalog.Entry entry : tables.values()) {
            all.addAll(entry.table().warnings());
        }
        return List.copyOf(all);
    }
}
