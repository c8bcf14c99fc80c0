package dev.leastwise.driver.execution.context;

import dev.leastwise.driver.cache.QueryMemory;
import dev.leastwise.driver.cache.Sized;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Access;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the steps of one statement work with. Nothing that is cached may keep it. */
public final class Context {
    private final Shared shared;
    private final Purpose purpose;
    private final QueryMemory memory;
    private final Evidence evidence;
    private final Map<List<? extends LogicalPlan>, StoredTable> subqueries;

    /** What all contexts of a statement have in common. */
    private static final class Shared {
        final Map<Object, Object> versions;
        final SqlType countType;
        final Map<CacheKey<Findings>, Findings> explained = new HashMap<>();
        final IdentityHashMap<Object, Long> indexBytes = new IdentityHashMap<>();
        Access blamed = Access.DIRECT;
        int indexesBuilt;

        Shared(Map<Object, Object> versions, SqlType countType) {
            this.versions = versions;
            this.countType = countType;
        }
    }

    private record MadeFrom(Object origin, Object what) {}

    /** Takes the identity of each table of the statement, by its location. */
    public Context(QueryMemory memory, Purpose purpose, Map<Object, Object> versions, SqlType countType) {
        this(new Shared(versions, countType), purpose, memory, Evidence.REAL_ROWS, Map.of());
    }

    private Context(
            Shared shared,
            Purpose purpose,
            QueryMemory memory,
            Evidence evidence,
            Map<List<? extends LogicalPlan>, StoredTable> subqueries) {
        this.shared = shared;
        this.purpose = purpose;
        this.memory = memory;
        this.evidence = evidence;
        this.subqueries = subqueries;
    }

    public QueryMemory memory() {
        return memory;
    }

    public Purpose purpose() {
        return purpose;
    }

    /** Returns the type of a count, as the statement was bound. */
    public SqlType countType() {
        return shared.countType;
    }

    public Evidence evidence() {
        return evidence;
    }

    public boolean hasRealRows() {
        return evidence == Evidence.REAL_ROWS;
    }

    public Context in(QueryMemory other) {
        return new Context(shared, purpose, other, evidence, subqueries);
    }

    /** Returns rows that are computed in a memory of their own, or null if that runs out. The rows stay charged. */
    public @Nullable MaterializedRows ifItFits(Function<Context, @Nullable MaterializedRows> compute) {
        MaterializedRows rows;
        try (QueryMemory attempt = memory.child()) {
            rows = compute.apply(in(attempt));
        } catch (Failure failure) {
            if (failure.state() != SqlState.OUT_OF_MEMORY) {
                throw failure;
            }
            return null;
        }
        memory.reserve(rows == null ? 0 : rows.bytes());
        return rows;
    }

    public Context with(Evidence other) {
        return new Context(shared, purpose, memory, other, subqueries);
    }

    /** Returns the context of a subquery that is computed, as even EXPLAIN may need one to be. */
    public Context running() {
        return new Context(shared, new Purpose(true, purpose.strict(), false), memory, Evidence.REAL_ROWS, subqueries);
    }

    /** Returns a context in which these tables can be read, each known by the inputs of its source. */
    public Context reading(Map<List<? extends LogicalPlan>, StoredTable> others) {
        return new Context(shared, purpose, memory, evidence, others);
    }

    StoredTable tableOf(Source source) {
        return Objects.requireNonNull(subqueries.get(source.inputs()));
    }

    /**
     * Returns the findings of some work that is about to be done, or refuses it if the connection is strict. Should the
     * statement run out of time or memory, the dearest work so far is blamed.
     */
    public Findings admit(Findings findings) {
        Note.Fallback dearest = findings.dearest();
        if (dearest != null && purpose.strict()) {
            throw new Failure(
                    SqlState.REFUSED, "Refused because strict=true. " + dearest.warning() + " Drop strict to run it.");
        } else if (dearest != null && hasRealRows() && dearest.access().compareTo(shared.blamed) > 0) {
            shared.blamed = dearest.access();
            memory.blame(dearest.warning());
        }
        return findings;
    }

    /** Returns the cached value of {@code key}, built in a context of its own if need be. */
    public <T> T cached(CacheKey<T> key, Function<Context, Sized<T>> build) {
        return cached(key, key.kind(), building -> {
            Sized<T> built = build.apply(building);
            return new Sized<>(built.value(), built.bytes() + key.bytes());
        });
    }

    /** Returns some cached values of one class. Those that are missing are built together, given their indexes. */
    public <T> List<T> cachedEach(List<CacheKey<T>> keys, BiFunction<List<Integer>, Context, List<Sized<T>>> build) {
        return keys.isEmpty()
                ? List.of()
                : memory.get(keys, keys.get(0).kind(), shared.versions, (missing, child) -> {
                    long keyBytes = keys.get(0).bytes();
                    return Lists.map(
                            build.apply(missing, in(child)),
                            built -> new Sized<>(built.value(), built.bytes() + keyBytes));
                });
    }

    /** Returns a cached value that is made from another, and may share its arrays. The cache lets go of it first, provided
     * that the caller holds the other.
     */
    public <T> T cachedFrom(Object origin, Object what, Class<T> kind, Function<Context, Sized<T>> build) {
        return cached(new MadeFrom(origin, what), kind, build);
    }

    private <T> T cached(Object key, Class<T> kind, Function<Context, Sized<T>> build) {
        if (!hasRealRows()) {
            return build.apply(this).value();
        }
        return memory.get(List.of(key), kind, shared.versions, (missing, child) -> List.of(build.apply(in(child))))
                .get(0);
    }

    /**
     * Returns the findings of a plan whose result is cached. They are kept apart from it, since they hold the names of
     * this statement, and so that giving them again needs none of the plan's indexes.
     */
    public Findings findingsOf(LogicalPlan plan, Function<Context, Findings> prepare) {
        return findingsOf(plan, "rows", prepare);
    }

    /** The same, for a result of some other kind. */
    public Findings findingsOf(LogicalPlan plan, String kind, Function<Context, Findings> prepare) {
        List<String> names = new ArrayList<>(List.of(kind, evidence.name()));
        Plans.visit(plan, node -> addNames(node, names), expr -> {});
        CacheKey<Findings> key = new CacheKey<>(Findings.class, plan, names);
        if (!purpose.explains()) {
            return cached(key, building -> new Sized<>(prepare.apply(building), 0));
        }
        Findings findings = shared.explained.get(key);
        if (findings == null) {
            try (QueryMemory preparing = memory.child()) {
                findings = prepare.apply(in(preparing));
            }
            shared.explained.put(key, findings);
        }
        return findings;
    }

    private static void addNames(LogicalPlan node, List<String> names) {
        if (node instanceof Source source) {
            names.add(source.alias());
        }
        if (node instanceof Source source && !(node instanceof Source.Scan)) {
            names.addAll(Lists.map(source.fields(), Field::name));
        }
    }

    public void countIndexBuilt() {
        shared.indexesBuilt++;
    }

    public int indexesBuilt() {
        return shared.indexesBuilt;
    }

    public void countIndexRead(Object index, long bytes) {
        shared.indexBytes.put(index, bytes);
    }

    public long indexBytes() {
        return shared.indexBytes.values().stream().mapToLong(Long::longValue).sum();
    }
}
