package dev.leastwise.driver.execution.ranked;

import dev.leastwise.driver.cache.QueryMemory;
import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.cursor.ColumnCells;
import dev.leastwise.driver.execution.encode.Encoding;
import dev.leastwise.driver.execution.encode.SelectedRows;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.ExprText;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Selects;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Access;
import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Engine;
import dev.leastwise.engine.Operator;
import dev.leastwise.engine.Plan;
import dev.leastwise.engine.Query;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.memory.Allocate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A join as the engine's query: each table filtered, and each term that the engine looks at turned into integers. */
public final class EncodedJoin {
    private final JoinSpec spec;
    private final Conjuncts conjuncts;
    private final JoinVariables variables = new JoinVariables();
    private final int[] @Nullable [] selections;
    private final int[] rowCounts;
    private final List<Map<String, int[]>> atomColumns = new ArrayList<>();

    /** The value of each code, by variable. */
    private final Map<String, Column> values = new HashMap<>();

    private final Query query;
    private long opaqueBytes;

    /**
     * Loads and encodes the join.
     *
     * @param grouping more terms that need variables
     * @param alsoLoad expressions whose columns will be wanted later, so that a file is not read twice
     */
    public EncodedJoin(JoinSpec spec, List<Expr> grouping, List<Expr> alsoLoad, Context context) {
        this.spec = spec;
        this.conjuncts = new Conjuncts(spec.sources(), spec.where());
        List<Source> sources = conjuncts.sources;
        if (sources.size() > Limits.TABLES) {
            throw new Failure(SqlState.LIMIT_EXCEEDED, "A query may join " + Limits.TABLES + " tables at most.");
        }
        this.selections = new int[sources.size()][];
        this.rowCounts = new int[sources.size()];
        List<Expr> free = freeTerms();
        declareVariables(free == null ? grouping : free);
        // The columns are pinned only until they are encoded, so that the index can have their memory.
        try (QueryMemory loading = context.memory().child()) {
            LoadedColumns inputs = load(alsoLoad, context.in(loading));
            for (int slot = 0; slot < sources.size(); slot++) {
                Source source = sources.get(slot);
                rowCounts[slot] = inputs.rowCount(source, context);
                selections[slot] = inputs.filter(source, conjuncts.on(source.id()), context);
                atomColumns.add(new LinkedHashMap<>());
            }
            try {
                encodeAll(inputs, context.memory());
            } catch (Failure failure) {
                if (!failure.state().isAboutAValue() || conjuncts.equalities.isEmpty()) {
                    throw failure;
                }
                dropRowsWithoutPartners(context);
                encodeAll(inputs, context.memory());
            }
        }
        this.query = new Query(atoms(), conditions(context), free == null ? null : namesOf(free), sortKeys());
    }

    /** Returns the terms that tell answers apart, or null if every combination of rows is an answer. */
    private @Nullable List<Expr> freeTerms() {
        List<Expr> free = new ArrayList<>();
        if (spec.distinct() != null) {
            free.addAll(spec.distinct());
        } else if (conjuncts.sources.size() > spec.sources().size()) {
            spec.sources().forEach(source -> free.add(JoinSpec.rowIdOf(source.id())));
        } else {
            return null;
        }
        spec.order().forEach(key -> free.addAll(termsOf(key.expr()).terms()));
        return free;
    }

    private void declareVariables(List<Expr> unordered) {
        for (Expr.Compare equality : conjuncts.equalities) {
            variables.equate(equality.left(), equality.right());
        }
        for (Conjuncts.Comparison comparison : conjuncts.comparisons) {
            List<Expr> terms = new ArrayList<>(comparison.score().terms());
            terms.add(comparison.term());
            variables.order(terms);
        }
        conjuncts
                .onScore
                .keySet()
                .forEach(score -> variables.order(termsOf(score).terms()));
        spec.order().forEach(key -> variables.order(termsOf(key.expr()).terms()));
        unordered.forEach(variables::add);
        // An atom has one column for a variable, so further terms of the same table become a filter on it.
        for (List<Expr> terms : variables.equalTerms()) {
            Map<Integer, Expr> firstOfSource = new HashMap<>();
            for (Expr term : terms) {
                Expr first = firstOfSource.putIfAbsent(Terms.sourceOf(term), term);
                if (first != null) {
                    conjuncts.on(Terms.sourceOf(term)).add(Typing.compare(Operator.EQUAL, first, term));
                }
            }
        }
    }

    private LoadedColumns load(List<Expr> alsoLoad, Context context) {
        List<Expr> read = new ArrayList<>(conjuncts.all);
        variables.domains().forEach(read::addAll);
        read.removeIf(JoinSpec::isRowId);
        for (Expr.ColumnRef column : Exprs.find(alsoLoad, Expr.ColumnRef.class)) {
            if (spec.sources().stream().anyMatch(source -> source.id() == column.source())) {
                read.add(column);
            }
        }
        return LoadedColumns.load(conjuncts.sources, conjuncts.all, read, context);
    }

    /** A computed term may fail on a row that the join leaves out, which is then no error. */
    private void dropRowsWithoutPartners(Context context) {
        List<Expr> conditions = conjuncts.filtersAndKeys();
        for (int slot = 0; slot < selections.length; slot++) {
            if (hasComputedTerm(conjuncts.sources.get(slot).id())) {
                List<Source> sources = new ArrayList<>(conjuncts.sources);
                Collections.swap(sources, 0, slot);
                int[] marks = LoadedColumns.markJoined(sources, conditions, rowCounts[slot], context);
                int[] rows =
                        Allocate.ints(context.memory(), Arrays.stream(marks).sum());
                for (int row = 0, kept = 0; row < marks.length; row++) {
                    if (marks[row] != 0) {
                        rows[kept++] = row;
                    }
                }
                selections[slot] = rows;
            }
        }
    }

    private boolean hasComputedTerm(int source) {
        return variables.domains().stream()
                .flatMap(List::stream)
                .anyMatch(term -> !(term instanceof Expr.ColumnRef) && Terms.sourceOf(term) == source);
    }

    private void encodeAll(LoadedColumns inputs, Work work) {
        atomColumns.forEach(Map::clear);
        for (List<Expr> domain : variables.domains()) {
            encode(domain, inputs, work);
        }
    }

    private void encode(List<Expr> domain, LoadedColumns inputs, Work work) {
        if (JoinSpec.isRowId(domain.get(0))) {
            int slot = inputs.slotOf(Terms.sourceOf(domain.get(0)));
            int[] ids = Allocate.ints(work, atomRows(slot));
            Arrays.setAll(ids, row -> row);
            atomColumns.get(slot).put(variables.nameOf(domain.get(0)), ids);
            return;
        }
        List<SelectedRows> parts = new ArrayList<>();
        for (Expr term : domain) {
            int slot = inputs.slotOf(Terms.sourceOf(term));
            parts.add(asBigint(inputs.evaluate(term, rowCounts[slot], selections[slot], work)));
        }
        Encoding encoding = variables.isOrdered(domain) ? Encoding.ofRanks(parts, work) : Encoding.ofKeys(parts, work);
        for (int i = 0; i < domain.size(); i++) {
            String variable = variables.nameOf(domain.get(i));
            atomColumns
                    .get(inputs.slotOf(Terms.sourceOf(domain.get(i))))
                    .putIfAbsent(variable, encoding.codes().get(i));
            values.put(variable, encoding.values());
        }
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

    private int atomRows(int slot) {
        int[] selection = selections[slot];
        return selection == null ? rowCounts[slot] : selection.length;
    }

    private List<Atom> atoms() {
        List<Atom> atoms = new ArrayList<>();
        for (int slot = 0; slot < rowCounts.length; slot++) {
            atoms.add(new Atom(conjuncts.sources.get(slot).alias(), atomRows(slot), atomColumns.get(slot)));
        }
        return atoms;
    }

    private List<Condition> conditions(Context context) {
        List<Condition> conditions = new ArrayList<>();
        for (Conjuncts.Comparison each : conjuncts.comparisons) {
            conditions.add(new Condition.Compare(
                    variables.nameOf(each.term()), each.operator(), variables.scoreOf(each.score())));
        }
        List<Expr> opaque = new ArrayList<>(conjuncts.opaque);
        conjuncts.onScore.forEach((score, predicates) -> {
            Ranges ranges = ThresholdSearch.ofScore(Typing.and(predicates), score, valuesOf(score), context.memory());
            if (ranges == null) {
                opaque.addAll(predicates);
            } else {
                conditions.add(new Condition.Within(variables.scoreOf(termsOf(score)), ranges));
            }
        });
        if (!opaque.isEmpty()) {
            LoadedColumns inputs = LoadedColumns.load(conjuncts.sources, conjuncts.all, opaque, context);
            opaqueBytes = inputs.bytes();
            conditions.add(tested(Typing.and(opaque), inputs, selections, textOf(Typing.and(opaque))));
        }
        return conditions;
    }

    /** Static, so that the cached condition keeps only what it reads. */
    private static Condition tested(Expr predicate, LoadedColumns inputs, int[] @Nullable [] selections, String name) {
        return new Condition.Opaque(name, () -> {
            int[] current = new int[selections.length];
            Cell test = inputs.compile(List.of(predicate), ColumnCells.at(selections, current))
                    .get(0);
            return rows -> {
                System.arraycopy(rows, 0, current, 0, current.length);
                return test.evaluate() && test.whole != 0;
            };
        });
    }

    private List<SortKey> sortKeys() {
        List<SortKey> keys = new ArrayList<>();
        for (OrderKey key : spec.order()) {
            keys.add(new SortKey(variables.scoreOf(termsOf(key.expr())), key.descending(), key.nullsFirst()));
        }
        return keys;
    }

    private static ScoreTerms termsOf(Expr score) {
        return Objects.requireNonNull(ScoreTerms.of(score));
    }

    private Set<String> namesOf(List<Expr> terms) {
        Set<String> names = new LinkedHashSet<>();
        terms.forEach(term -> names.add(variables.nameOf(term)));
        return names;
    }

    public Query query() {
        return query;
    }

    /**
     * Asks the engine for a summary of the answers, and reports the plan under it, for which their order is no
     * obstacle. Returns null if only a scan can give the summary.
     */
    public <T> @Nullable T summarize(Function<Query, Optional<T>> summary, Context context) {
        if (query.free() != null) {
            return null;
        }
        Plan plan = Engine.plan(new Query(query.atoms(), query.conditions(), null, List.of()), context.memory());
        boolean dear = plan.access().compareTo(Access.SELECTION) > 0;
        if (dear) {
            PlanNotes.report(plan, this, context.report());
        }
        Optional<T> result = summary.apply(query);
        if (!dear && result.isPresent()) {
            PlanNotes.report(plan, this, context.report());
        }
        return result.orElse(null);
    }

    public String variableOf(Expr term) {
        return variables.nameOf(term);
    }

    /** Returns the code of a term in each row of its atom. */
    public int[] codesOf(Expr term) {
        int slot = conjuncts.sources.stream().map(Source::id).toList().indexOf(Terms.sourceOf(term));
        return Objects.requireNonNull(atomColumns.get(slot).get(variables.nameOf(term)));
    }

    /** Returns the value of each code of a term or a score. */
    public Column valuesOf(Expr score) {
        return Objects.requireNonNull(
                values.get(variables.nameOf(termsOf(score).terms().get(0))));
    }

    /** Returns for each atom the rows of its table that it has, or null for all. */
    public int[] @Nullable [] selections() {
        return selections;
    }

    /** Returns each variable as the query writes it, in the first table that has it. Row ids have no such name. */
    public Map<String, String> labels() {
        Map<String, String> labels = new HashMap<>();
        for (List<Expr> terms : variables.equalTerms()) {
            Expr first = Collections.min(terms, Comparator.comparingInt(Terms::sourceOf));
            labels.put(
                    variables.nameOf(first),
                    JoinSpec.isRowId(first) ? "the rows of " + aliasOf(Terms.sourceOf(first)) : textOf(first));
        }
        return labels;
    }

    private String aliasOf(int id) {
        return conjuncts.sources.stream()
                .filter(source -> source.id() == id)
                .findFirst()
                .orElseThrow()
                .alias();
    }

    private String textOf(Expr expr) {
        return ExprText.of(expr, Selects.allSources(conjuncts.sources, List.of(expr)));
    }

    /** Returns the memory that an index of this query may keep beside its own. */
    public long bytes() {
        Set<int[]> arrays = Collections.newSetFromMap(new IdentityHashMap<>());
        atomColumns.forEach(columns -> arrays.addAll(columns.values()));
        for (int[] selection : selections) {
            if (selection != null) {
                arrays.add(selection);
            }
        }
        long bytes = opaqueBytes;
        for (int[] array : arrays) {
            bytes += (long) Integer.BYTES * array.length;
        }
        return bytes;
    }
}
