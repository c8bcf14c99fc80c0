package dev.leastwise.driver.expr.batch;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.expr.Coercion;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Operator;
import dev.leastwise.engine.memory.Allocate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns conditions into a chain of filters, with a typed loop wherever a column meets constants. */
final class RowFilters {
    private static final int MOST_ARMS = 8;

    /** With so many rows for each entry of a dictionary, it pays to test every entry beforehand. */
    private static final int ROWS_PER_ENTRY = 64;

    private static final byte UNKNOWN = 0;
    private static final byte FAILS = 2;
    private static final byte PASSES = 1;

    private final List<Supplier<RowFilter>> steps = new ArrayList<>();
    private final Budget work;
    private long reserved;

    RowFilters(List<Expr> conditions, Function<Expr, @Nullable Column> supplier, Budget work) {
        this.work = work;
        for (Expr condition : conditions) {
            add(condition, supplier);
        }
    }

    List<RowFilter> forOneThread() {
        return steps.stream().map(Supplier::get).toList();
    }

    void release() {
        work.release(reserved);
    }

    private void add(Expr condition, Function<Expr, @Nullable Column> supplier) {
        if (condition instanceof Expr.And and && supplier.apply(and) == null) {
            and.operands().forEach(operand -> add(operand, supplier));
            return;
        }
        InputColumns inputs = new InputColumns(condition, supplier);
        Column.Dictionary dictionary = inputs.soleDictionary();
        if (dictionary != null) {
            byte[] verdicts = Allocate.bytes(work, dictionary.entries().size() + 1);
            reserved += verdicts.length;
            if (verdicts.length <= dictionary.size() / ROWS_PER_ENTRY && !Exprs.canFail(condition)) {
                judgeAll(condition, inputs, dictionary.entries(), verdicts);
                addShared(byVerdict(dictionary.codes(), verdicts));
            } else {
                steps.add(() -> byEntry(dictionary.codes(), verdicts, inputs.evaluator(condition, work)));
            }
        } else if (condition instanceof Expr.Or or
                && or.operands().size() <= MOST_ARMS
                && !Exprs.canFail(or)
                && supplier.apply(or) == null) {
            List<RowFilters> arms = Lists.map(or.operands(), arm -> new RowFilters(List.of(arm), supplier, work));
            arms.forEach(arm -> reserved += arm.reserved);
            steps.add(() -> new AnyOf(Lists.map(arms, RowFilters::forOneThread)));
        } else if (!addTyped(condition, inputs)) {
            steps.add(() -> RowFilter.of(inputs.evaluator(condition, work)::holds));
        }
    }

    /** Adds a typed loop for the condition, and returns false if there is none. */
    private boolean addTyped(Expr condition, InputColumns inputs) {
        if (inputs.column(condition) != null) {
            return addComparison(inputs.column(condition), Operator.NOT_EQUAL, Expr.Literal.FALSE);
        } else if (condition instanceof Expr.Sieved e) {
            Column column = inputs.column(e.operand());
            return column != null && addShared((rows, count) -> e.keys().keep(column, rows, count));
        } else if (condition instanceof Expr.Compare e) {
            return addComparison(inputs.column(e.left()), e.operator(), e.right())
                    || addComparison(inputs.column(e.right()), e.operator().swapped(), e.left())
                    || addComparison(inputs.column(e.left()), e.operator(), inputs.column(e.right()));
        }
        boolean wanted = !(condition instanceof Expr.Not);
        Expr test = condition instanceof Expr.Not not ? not.operand() : condition;
        if (test instanceof Expr.IsNull e) {
            Column column = inputs.column(e.operand());
            return column != null && addShared(RowFilter.of(row -> column.isNull(row) == wanted));
        } else if (test instanceof Expr.In e && e.candidates().stream().allMatch(c -> Coercion.valueOf(c) != null)) {
            Column column = inputs.column(e.operand());
            return column != null && addPresent(column, ColumnFilters.in(column, e.candidates(), wanted));
        } else if (test instanceof Expr.Call e
                && e.function().equals("like")
                && e.operands().size() == 2
                && inputs.column(e.operands().get(0)) instanceof Column.Text text
                && Coercion.valueOf(e.operands().get(1)) instanceof String pattern) {
            ByteLike like = ByteLike.of(pattern);
            return like != null && addPresent(text, RowFilter.of(row -> like.matches(text, row) == wanted));
        }
        return false;
    }

    private boolean addComparison(@Nullable Column column, Operator operator, Expr other) {
        Object constant = Coercion.valueOf(other);
        return column != null
                && constant != null
                && addPresent(column, ColumnFilters.compare(column, operator, constant));
    }

    private boolean addComparison(@Nullable Column left, Operator operator, @Nullable Column right) {
        RowFilter filter = left == null || right == null ? null : ColumnFilters.compareColumns(left, operator, right);
        if (left == null || right == null || filter == null) {
            return false;
        } else if (Columns.nullFlags(right) != null) {
            addShared(ColumnFilters.present(right));
        }
        return addPresent(left, filter);
    }

    /** Adds a filter that must not see NULLs. */
    private boolean addPresent(Column column, @Nullable RowFilter filter) {
        if (filter == null) {
            return false;
        } else if (column instanceof Column.Text || Columns.nullFlags(column) != null) {
            addShared(ColumnFilters.present(column));
        }
        return addShared(filter);
    }

    private boolean addShared(RowFilter filter) {
        return steps.add(() -> filter);
    }

    /** Gives each arm the rows that no arm before it has passed. */
    private final class AnyOf implements RowFilter {
        private final List<List<RowFilter>> arms;
        private int[] tried = {};

        AnyOf(List<List<RowFilter>> arms) {
            this.arms = arms;
        }

        @Override
        public int keep(int[] rows, int count) {
            // The rows of a batch ascend, and lie within a batch's length of each other.
            int first = rows[0];
            boolean[] passed = new boolean[rows[count - 1] - first + 1];
            tried = tried.length < count ? new int[rows.length] : tried;
            for (List<RowFilter> arm : arms) {
                int left = RowFilter.keep(arm, tried, select(rows, count, passed, first, false, tried), work);
                flag(tried, left, passed, first);
            }
            return select(rows, count, passed, first, true, rows);
        }
    }

    private static void flag(int[] rows, int count, boolean[] flags, int first) {
        for (int i = 0; i < count; i++) {
            flags[rows[i] - first] = true;
        }
    }

    private static int select(int[] rows, int count, boolean[] flags, int first, boolean wanted, int[] selected) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            selected[kept] = row;
            kept += flags[row - first] == wanted ? 1 : 0;
        }
        return kept;
    }

    private void judgeAll(Expr condition, InputColumns inputs, Column.Text entries, byte[] verdicts) {
        int[] codes = new int[verdicts.length];
        Arrays.setAll(codes, place -> place - 1);
        Column eachOnce = new Column.Dictionary(codes, entries);
        InputColumns.Evaluator evaluator = new InputColumns(
                        condition, part -> inputs.column(part) == null ? null : eachOnce)
                .evaluator(condition, work);
        for (int place = 0; place < verdicts.length; place++) {
            verdicts[place] = evaluator.holds(place) ? PASSES : FAILS;
        }
    }

    private static RowFilter byVerdict(int[] codes, byte[] verdicts) {
        return (rows, count) -> {
            int kept = 0;
            for (int i = 0; i < count; i++) {
                int row = rows[i];
                rows[kept] = row;
                kept += verdicts[codes[row] + 1] & PASSES;
            }
            return kept;
        };
    }

    /**
     * Evaluates an entry when a row first has it, so an entry that no row reaches cannot fail. Threads share the
     * verdicts without a lock: at worst two work out the same one.
     */
    private static RowFilter byEntry(int[] codes, byte[] verdicts, InputColumns.Evaluator evaluator) {
        return (rows, count) -> {
            int kept = 0;
            int next = 0;
            while (next < count) {
                // The inner loop makes no call, so that it compiles to a few instructions.
                for (; next < count; next++) {
                    int row = rows[next];
                    byte verdict = verdicts[codes[row] + 1];
                    if (verdict == UNKNOWN) {
                        break;
                    }
                    rows[kept] = row;
                    kept += verdict & PASSES;
                }
                if (next < count) {
                    verdicts[codes[rows[next]] + 1] = evaluator.holds(rows[next]) ? PASSES : FAILS;
                }
            }
            return kept;
        };
    }
}
