package dev.leastwise.driver.execution.ranked;

import dev.leastwise.driver.cache.QueryMemory;
import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.cursor.ColumnCells;
import dev.leastwise.driver.execution.encode.Encoding;
import dev.leastwise.driver.execution.encode.SelectedRows;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.ScoreTerms;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Query;
import dev.leastwise.engine.memory.Allocate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A join as the engine's query: each table filtered, and each term that the engine looks at turned into integers.
 * Immutable, and shared by statements that differ in their aliases.
 */
public final class EncodedJoin {
    private final JoinShape shape;
    private final int[] @Nullable [] selections;

    /** The value of each code, by variable. */
    private final Map<String, CodeValues> values = new HashMap<>();

    /** Which of all the conditions are tested on each row. */
    private final BitSet tested = new BitSet();

    private final Query query;
    private final boolean real;
    private long testBytes;
    private boolean twoZeros;

    /**
     * Loads and encodes the join.
     *
     * @param allowed for each table, a flag for each row that may be looked at; null for all
     * @param alsoLoad expressions whose columns will be wanted later, so that a file is not read twice
     */
    EncodedJoin(JoinShape shape, @Nullable Column[] allowed, List<Expr> alsoLoad, Context context) {
        this.shape = shape;
        this.selections = new int[shape.sources().size()][];
        this.real = context.hasRealRows();
        markTested(shape.conjuncts.opaque);
        this.query =
                real ? withConditions(atoms(allowed, alsoLoad, context), context) : shape.standIn(context.evidence());
    }

    /**
     * Encodes a join. That evaluates each expression on whole tables, so if one fails, it is evaluated again on no more
     * than SQL would: first on the rows that the join reaches, and then also without taking conditions apart.
     */
    public static EncodedJoin of(RankedJoin join, List<Expr> grouping, List<Expr> alsoLoad, Context context) {
        return of(new JoinShape(join, grouping, Conjuncts.Reading.NO_OR), alsoLoad, context);
    }

    static EncodedJoin of(JoinShape shape, List<Expr> alsoLoad, Context context) {
        Function<JoinShape, EncodedJoin> sparing =
                each -> new EncodedJoin(each, ReachedRows.of(each, context), alsoLoad, context);
        EncodedJoin encoded = Failure.unlessAValueFails(
                () -> new EncodedJoin(shape, new Column[shape.sources().size()], alsoLoad, context));
        if (encoded != null) {
            return encoded;
        }
        JoinShape asWritten = shape.read(Conjuncts.Reading.AS_WRITTEN);
        encoded =
                asWritten.exprs().equals(shape.exprs()) ? null : Failure.unlessAValueFails(() -> sparing.apply(shape));
        return encoded != null ? encoded : sparing.apply(asWritten);
    }

    private List<Atom> atoms(@Nullable Column[] allowed, List<Expr> alsoLoad, Context context) {
        List<Source> sources = shape.sources();
        int[] rowCounts = new int[sources.size()];
        List<Map<String, int[]>> columns = new ArrayList<>();
        // The columns are pinned only until they are encoded, so that the index can have their memory.
        try (QueryMemory loading = context.memory().child()) {
            List<Expr> read = Lists.concat(shape.exprs(), List.copyOf(Exprs.find(alsoLoad, Expr.ColumnRef.class)));
            LoadedColumns loaded = LoadedColumns.load(sources, shape.conjuncts.all, read, context.in(loading));
            for (int slot = 0; slot < sources.size(); slot++) {
                Source source = sources.get(slot);
                rowCounts[slot] = loaded.rowCount(source, context);
                selections[slot] =
                        loaded.filter(source, allowed[slot], shape.conjuncts.filtersOn(source.id()), context);
                columns.add(new LinkedHashMap<>());
            }
            Semijoins.reduce(shape, loaded, rowCounts, selections, context.memory());
            for (List<Expr> domain : shape.variables.domains()) {
                List<int[]> codes = encode(domain, loaded, rowCounts, context.memory());
                for (int i = 0; i < domain.size(); i++) {
                    columns.get(shape.slotOf(domain.get(i))).putIfAbsent(variableOf(domain.get(i)), codes.get(i));
                }
            }
        }
        List<Atom> atoms = new ArrayList<>();
        for (int slot = 0; slot < sources.size(); slot++) {
            atoms.add(new Atom(JoinShape.atomName(slot), atomRows(slot, rowCounts), columns.get(slot)));
        }
        return atoms;
    }

    /** Returns the codes of each term of a domain. */
    private List<int[]> encode(List<Expr> domain, LoadedColumns loaded, int[] rowCounts, Work work) {
        if (Terms.isRowId(domain.get(0))) {
            int[] ids = Allocate.ints(work, atomRows(shape.slotOf(domain.get(0)), rowCounts));
            Arrays.setAll(ids, row -> row);
            return List.of(ids);
        }
        List<SelectedRows> parts = new ArrayList<>();
        for (Expr term : domain) {
            int slot = shape.slotOf(term);
            parts.add(asBigint(loaded.evaluate(term, rowCounts[slot], selections[slot], work)));
        }
        Encoding encoding =
                shape.variables.isOrdered(domain) ? Encoding.ofRanks(parts, work) : Encoding.ofKeys(parts, work);
        CodeValues decoded = CodeValues.of(encoding, parts);
        twoZeros |= decoded.twoZeros();
        Encoding joined = shape.variables.joinsNulls(domain) ? encoding.withCodeForNull(work) : encoding;
        CodeValues meanings = new CodeValues(joined.values(), decoded.twoZeros());
        domain.forEach(term -> values.put(variableOf(term), meanings));
        return joined.codes();
    }

    /** Gives integers of any width one type, in place of the casts that {@link Terms#bare} stripped. */
    private static SelectedRows asBigint(SelectedRows part) {
        if (part.column().type().isInteger() && part.column() instanceof Column.Ints ints) {
            return new SelectedRows(new Column.Ints(SqlType.BIGINT, ints.values(), ints.nulls()), part.rows());
        }
        if (part.column().type().isInteger() && part.column() instanceof Column.Longs longs) {
            return new SelectedRows(new Column.Longs(SqlType.BIGINT, longs.values(), longs.nulls()), part.rows());
        }
        return part;
    }

    private int atomRows(int slot, int[] rowCounts) {
        int[] selection = selections[slot];
        return selection == null ? rowCounts[slot] : selection.length;
    }

    private Query withConditions(List<Atom> atoms, Context context) {
        for (ScoreTerms score : shape.scores()) {
            if (score.falls() && valuesOf(score.terms().get(0)).hasNaN()) {
                throw new Failure(
                        SqlState.BAD_DATA,
                        "A NaN keeps a falling function of a LEAST or GREATEST from having an index.");
            }
        }
        List<Condition> indexed = new ArrayList<>();
        shape.conjuncts.indexable().forEach((written, form) -> {
            Condition condition = form.encode(
                    shape.variables,
                    within -> ThresholdSearch.ofScore(
                            within.predicate(), within.score(), valuesOf(within.score()), context.memory()));
            if (condition == null) {
                markTested(written);
            } else {
                indexed.add(condition);
            }
        });
        if (tested.isEmpty()) {
            return shape.query(atoms, indexed, null);
        }
        Expr predicate = tested(shape);
        LoadedColumns loaded = LoadedColumns.load(shape.sources(), shape.conjuncts.all, List.of(predicate), context);
        testBytes = loaded.bytes();
        return shape.query(atoms, indexed, test(predicate, loaded, selections));
    }

    private void markTested(List<Expr> conditions) {
        conditions.forEach(condition -> tested.set(shape.conjuncts.all.indexOf(condition)));
    }

    /** Returns what is tested on each row, in the written order, so that one condition can guard the next. */
    private Expr tested(JoinShape named) {
        return Typing.and(tested.stream().mapToObj(named.conjuncts.all::get).toList());
    }

    /** Static, so that the cached condition keeps only what it reads. */
    private static Supplier<Predicate<int[]>> test(
            Expr predicate, LoadedColumns loaded, int[] @Nullable [] selections) {
        return () -> {
            int[] current = new int[selections.length];
            Cell test = loaded.compile(List.of(predicate), ColumnCells.at(selections, current))
                    .get(0);
            return rows -> {
                System.arraycopy(rows, 0, current, 0, current.length);
                return test.evaluate() && test.whole != 0;
            };
        };
    }

    /** Returns false for made-up rows, which have no values. */
    public boolean isReal() {
        return real;
    }

    /** Returns whether some code stands for both 0.0 and -0.0. */
    public boolean hasTwoZeros() {
        return twoZeros;
    }

    public Query query() {
        return query;
    }

    public String variableOf(Expr term) {
        return shape.variables.nameOf(term);
    }

    /** Returns the code of a term in each row of its atom. */
    public int[] codesOf(Expr term) {
        return query.atoms().get(shape.slotOf(term)).column(variableOf(term));
    }

    /** Returns the value of each code of a term or a score. */
    public CodeValues valuesOf(Expr score) {
        return Objects.requireNonNull(values.get(shape.variableOf(score)));
    }

    /** Returns for each atom the rows of its table that it has, or null for all. */
    public int[] @Nullable [] selections() {
        return selections;
    }

    /** Returns the engine's names in the words of {@code join}, which equals the one that was encoded. */
    public Map<String, String> labels(RankedJoin join) {
        JoinShape named = shape.renamedAs(join);
        return JoinWording.labels(named, tested(named));
    }

    /** Returns the memory that this holds. */
    long bytes() {
        IdentityHashMap<Object, Long> parts = new IdentityHashMap<>();
        for (int slot = 0; slot < selections.length; slot++) {
            List<int[]> arrays =
                    new ArrayList<>(query.atoms().get(slot).columns().values());
            arrays.add(Objects.requireNonNullElse(selections[slot], new int[0]));
            arrays.forEach(array -> parts.put(array, (long) Integer.BYTES * array.length));
        }
        values.values().forEach(each -> parts.put(each, each.column().bytes()));
        return testBytes + parts.values().stream().mapToLong(Long::longValue).sum();
    }

    /** Lets go of the values of all but some terms and scores, since those of a join key can be as large as its codes. */
    void keepValuesOf(List<Expr> wanted) {
        values.keySet().retainAll(Lists.map(wanted, shape::variableOf));
    }
}
