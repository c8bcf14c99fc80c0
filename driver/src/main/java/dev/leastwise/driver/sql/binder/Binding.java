package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.catalog.Catalog;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.sql.parser.Tokens;
import dev.leastwise.driver.type.SqlType;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the parts of one statement share while it is bound. Aliases, WITH and rewrites repeat expressions, so a short
 * text can stand for a huge tree; every node that is made or repeated is therefore counted here.
 */
final class Binding {
    private static final int SPARE_NODES = 200_000;
    private static final int NODES_PER_TOKEN = 4;
    private static final int NODES_PER_CHECKPOINT = 4096;

    /** Odd, and far from any seed that a user would choose. */
    private static final long SEED_STEP = 0xD1B54A32D192ED03L;

    final Tokens tokens;
    final Parameters parameters;
    final SqlType countType;
    final SourceRegister sources = new SourceRegister();

    /** How many subqueries have been joined to several columns of one outer table. */
    int tuplesJoined;

    private final Function<String, Catalog.Entry> catalog;
    private final Work work;
    private final Map<String, Source.Scan> tables = new HashMap<>();
    private final Instant now = Instant.now();
    private final long seed;
    private final List<Integer> randomOrders = new ArrayList<>();

    private final Set<String> rewritten = new LinkedHashSet<>();
    private final int mostNodes;
    private int nodes;
    private int depth;
    private int queryDepth;
    private int queries;
    private int ids;
    private int tableUses;
    private @Nullable Failure placed;

    Binding(
            Tokens tokens,
            Function<String, Catalog.Entry> catalog,
            Parameters parameters,
            SqlType countType,
            long seed,
            Work work) {
        this.seed = seed;
        this.countType = countType;
        this.tokens = tokens;
        this.catalog = catalog;
        this.parameters = parameters;
        this.work = work;
        this.mostNodes = SPARE_NODES + NODES_PER_TOKEN * tokens.count();
    }

    /** Returns a source id that nothing else in the statement has. */
    int newId() {
        return ids++;
    }

    /** Returns the id that {@link #newId} gives next. */
    int nextId() {
        return ids;
    }

    /** Returns the {@code random()} at a token, which has an order of its own. */
    Expr random(int at) {
        if (!randomOrders.contains(at)) {
            randomOrders.add(at);
        }
        return new Expr.Random(seed + SEED_STEP * randomOrders.indexOf(at));
    }

    /** Notes a construct that the plan will have only in other terms. */
    void rewrites(String construct) {
        rewritten.add(construct);
    }

    List<String> rewritten() {
        return List.copyOf(rewritten);
    }

    /** Binds the queries of a set operation. Their tables are never joined, so only the longest list counts. */
    <T> List<BoundQuery> eachApart(List<T> operands, Function<T, BoundQuery> bind) {
        int before = tableUses;
        int most = before;
        List<BoundQuery> bound = new ArrayList<>();
        for (T operand : operands) {
            tableUses = before;
            bound.add(bind.apply(operand));
            most = Math.max(most, tableUses);
        }
        tableUses = most;
        return bound;
    }

    /** Binds a query that will not be part of the plan. */
    BoundQuery aside(Supplier<BoundQuery> bind) {
        int uses = tableUses;
        int level = queryDepth;
        tableUses = 0;
        try {
            return bind.get();
        } finally {
            tableUses = uses;
            queryDepth = level;
        }
    }

    /** Returns whether a subquery proved to have several uses. If so, starts afresh, now that its first use can know. */
    boolean restartIfRepeated() {
        nodes = 0;
        tableUses = 0;
        return sources.anyIsShared();
    }

    /** Returns a new use of a table. All uses see one version of it. */
    Source.Scan use(int at, String name, String alias) {
        if (++tableUses > Limits.TABLES) {
            throw place(Limits.tooManyTables(), at);
        }
        Source.Scan first = tables.get(Names.fold(name));
        if (first != null) {
            return new Source.Scan(newId(), alias, first.name(), first.table(), first.fields());
        }
        try {
            Catalog.Entry entry = catalog.apply(name);
            first = new Source.Scan(
                    newId(), alias, entry.name(), entry.table(), entry.table().fields(work));
        } catch (Failure failure) {
            // A fault in a file has its own line and column.
            throw failure.state() == SqlState.UNKNOWN_TABLE ? place(failure, at) : placed(failure);
        }
        tables.put(Names.fold(name), first);
        return first;
    }

    /** Returns the value of a function without arguments, so that {@code now()} is one moment for the whole statement. */
    Expr callOnce(String function) {
        return Typing.call(function, List.of(), now);
    }

    void enterQuery(int at) {
        count(at);
        queries++;
        if (queryDepth++ > Limits.NESTING) {
            throw placed(tokens.tooDeep(at));
        }
    }

    void leaveQuery() {
        queryDepth--;
    }

    boolean hasSubqueries() {
        return queries > 1;
    }

    void enterExpression(int at) {
        count(at);
        if (depth++ > Limits.DEEPEST_EXPRESSION) {
            throw placed(tokens.tooDeep(at));
        }
    }

    void leaveExpression() {
        depth--;
    }

    /** Counts one more use of an expression that is bound already, and returns it. */
    Expr repeat(Expr expr, int at) {
        enterExpression(at);
        if (expr instanceof Expr.Nested nested) {
            Plans.visit(nested.plan(), node -> count(at), part -> count(at));
        }
        for (Expr operand : expr.operands()) {
            repeat(operand, at);
        }
        leaveExpression();
        return expr;
    }

    private void count(int at) {
        if (++nodes % NODES_PER_CHECKPOINT == 0) {
            try {
                work.checkpoint();
            } catch (Failure stopped) {
                throw placed(stopped);
            }
        }
        if (nodes > mostNodes) {
            throw failure(
                    at,
                    SqlState.LIMIT_EXCEEDED,
                    "With its aliases and subqueries written out, the query passes the limit of " + mostNodes
                            + " terms. Simplify it.");
        }
    }

    Failure failure(int at, SqlState state, String message) {
        return placed(tokens.failure(at, state, message));
    }

    Failure refuse(int at, String what, String advice) {
        return placed(tokens.refuse(at, what, advice));
    }

    Failure refuseCorrelation(int at) {
        return refuse(
                at,
                "A subquery in FROM, a set operation or a FULL JOIN that reads a query around it",
                "Select the correlated column in it instead, and join it in FROM.");
    }

    /** Adds a line and column to a failure, unless an expression further in has done so. */
    Failure place(Failure failure, int at) {
        return failure.equals(placed) ? failure : failure(at, failure.state(), failure.getMessage());
    }

    private Failure placed(Failure failure) {
        placed = failure;
        return failure;
    }
}
