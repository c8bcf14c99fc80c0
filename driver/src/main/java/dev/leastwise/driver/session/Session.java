package dev.leastwise.driver.session;

import dev.leastwise.driver.cache.Cache;
import dev.leastwise.driver.cache.QueryMemory;
import dev.leastwise.driver.catalog.Catalog;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.eliminate.Export;
import dev.leastwise.driver.execution.context.Rebind;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.plan.Command;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.sql.binder.ParsedSql;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.parallel.Parallel;
import dev.leastwise.engine.parallel.Watch;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiFunction;

/**
 * One connection's view of its folder. Safe to share between threads. Its methods throw {@link Failure}; the caller
 * also turns any other exception, an OutOfMemoryError or a StackOverflowError into an error of its own.
 */
public final class Session implements AutoCloseable {
    /** The digits of a count that has outgrown BIGINT, unless it needs still more. */
    private static final int WIDE_COUNT_DIGITS = 38;

    /** Each attempt settles a type for good, so more than this means that the files keep changing. */
    private static final int MOST_ATTEMPTS = 8;

    private final Settings settings;
    private final Catalog catalog;
    private final Cache cache;

    private Session(Settings settings) {
        this.settings = settings;
        this.catalog = Catalog.open(settings.location(), settings.csv(), settings.rawFiles());
        this.cache = Cache.attach(settings.memoryLimit());
    }

    public static Session open(Settings settings) {
        return new Session(settings);
    }

    /** Returns the names of the tables, sorted. */
    public List<String> tableNames() {
        return catalog.tableNames();
    }

    /** Returns the columns of a table, without reading the whole of a large file. */
    public List<Field> fields(String table, Control control) {
        try (QueryMemory memory = cache.open(control.asWork())) {
            return catalog.table(table).table().fields(memory);
        }
    }

    /** Tells what a statement takes and gives, without running it. */
    public Signature describe(ParsedSql sql, Control control) {
        return attempt(control, (attempt, countType) -> {
            ParsedSql.Outline outline = sql.outline(attempt::table, attempt.memory());
            attempt.memory().close();
            return new Signature(outline.parameterTypes(), Headings.of(outline.command()));
        });
    }

    /** Returns the parameters, from 0, that meet a time zone. Takes NULL for each whose value depends on that. */
    public Set<Integer> zonedParameters(ParsedSql sql, List<Expr.Literal> known, Control control) {
        return attempt(control, (attempt, countType) -> {
            Set<Integer> zoned =
                    sql.outline(attempt::table, known, attempt.memory()).zonedParameters();
            attempt.memory().close();
            return zoned;
        });
    }

    public Result execute(ParsedSql sql, List<Expr.Literal> parameters, Control control) {
        return attempt(control, (attempt, countType) -> {
            Command command = sql.bind(attempt::table, parameters, countType, seed(), attempt.memory());
            return WatchedCursor.around(attempt.run(command), command, control);
        });
    }

    /** Writes a query to a local folder as relations and plain joins, for another engine to run. */
    public Exported eliminate(ParsedSql sql, Path folder, Control control) {
        return attempt(
                control,
                (attempt, countType) -> attempt.eliminate(
                        sql.bind(attempt::table, List.of(), countType, seed(), attempt.memory()), folder));
    }

    private long seed() {
        return settings.seed() != null
                ? settings.seed()
                : ThreadLocalRandom.current().nextLong();
    }

    /**
     * Does some work, again if a file is replaced under it or a type proves too narrow.
     *
     * @param work takes the type of counts, and if it succeeds sees to it that the attempt's memory is closed
     */
    private <T> T attempt(Control control, BiFunction<Attempt, SqlType, T> work) {
        SqlType countType = SqlType.BIGINT;
        for (int tries = 1; tries <= MOST_ATTEMPTS; tries++) {
            Attempt attempt = new Attempt(catalog, settings, countType, cache.open(control.asWork()));
            T result = null;
            try {
                SqlType counts = countType;
                result = Watch.during(attempt.memory(), () -> work.apply(attempt, counts));
                return result;
            } catch (Rebind rebind) {
                if (rebind.countDigits() > 0) {
                    countType = SqlType.decimal(Math.max(WIDE_COUNT_DIGITS, rebind.countDigits()), 0);
                } else if (tries > 1) {
                    attempt.settleTables();
                }
            } catch (Failure failure) {
                if (tries == MOST_ATTEMPTS || !attempt.recoverFrom(failure)) {
                    throw failure;
                }
            } finally {
                if (result == null) {
                    attempt.memory().close();
                }
            }
        }
        throw new Failure(SqlState.FILE_CHANGED, "The files kept changing while they were read. Try again.");
    }

    @Override
    public void close() {
        cache.detach();
        catalog.close();
        Parallel.dismissHelpers();
    }

    /** The relations that {@link #eliminate} wrote, and the warnings of the tables that it read. */
    public record Exported(List<Export.Written> relations, List<String> warnings) {}

    /** The parameters and the columns of a statement. */
    public record Signature(List<SqlType> parameterTypes, List<Result.Heading> headings) {}
}
