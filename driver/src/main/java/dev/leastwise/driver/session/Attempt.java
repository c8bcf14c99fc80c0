package dev.leastwise.driver.session;

import dev.leastwise.driver.cache.QueryMemory;
import dev.leastwise.driver.catalog.Catalog;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.eliminate.Export;
import dev.leastwise.driver.execution.Executor;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Report;
import dev.leastwise.driver.execution.cursor.ForwardingCursor;
import dev.leastwise.driver.execution.cursor.ListCursor;
import dev.leastwise.driver.execution.cursor.RowCursor;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.plan.Command;
import dev.leastwise.driver.plan.Select;
import dev.leastwise.driver.plan.Selects;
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
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** One attempt to bind and run a statement, over one version of each table that it names. */
final class Attempt {
    private final Catalog catalog;
    private final Settings settings;
    private final QueryMemory memory;
    private final Map<String, Catalog.Entry> tables = new LinkedHashMap<>();

    Attempt(Catalog catalog, Settings settings, QueryMemory memory) {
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
            Context context = context(run.select(), settings.strict() ? Report.Mode.STRICT : Report.Mode.WARN);
            return result(
                    command,
                    Executor.INSTANCE.open(run.select(), context).cursor(),
                    context.report().warnings());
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
        Context context = context(run.select(), settings.strict() ? Report.Mode.STRICT : Report.Mode.WARN);
        List<Export.Written> relations = Export.write(run.select(), folder, context);
        memory.close();
        return new Session.Exported(relations, warnings(context.report().warnings()));
    }

    private List<List<String>> text(Command command) {
        if (command instanceof Command.Explain explain) {
            Report.Mode running = settings.strict() ? Report.Mode.STRICT : Report.Mode.WARN;
            Context context = context(explain.select(), explain.analyze() ? running : Report.Mode.EXPLAIN);
            return Explanation.of(explain.select(), explain.analyze(), context);
        }
        if (command instanceof Command.Describe describe) {
            return describe(describe.table().table());
        }
        if (command instanceof Command.DescribeQuery query) {
            return query.select().outputs().stream()
                    .map(output -> List.of(output.label(), output.expr().type().toString(), ""))
                    .toList();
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

    private Context context(Select select, Report.Mode mode) {
        Map<Object, Object> versions = new HashMap<>();
        for (Catalog.Entry entry : tables.values()) {
            versions.put(entry.table().location(), entry.table().identity());
        }
        long seed = settings.seed() != null
                ? settings.seed()
                : ThreadLocalRandom.current().nextLong();
        return new Context(
                memory, new Report(mode), Executor.INSTANCE, versions, seed, Selects.hasShuffledSubquery(select));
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
