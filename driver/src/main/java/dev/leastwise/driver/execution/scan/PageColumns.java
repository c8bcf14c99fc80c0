package dev.leastwise.driver.execution.scan;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.SourceLoader;
import dev.leastwise.driver.execution.cursor.AnswerCursor;
import dev.leastwise.driver.execution.cursor.Span;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Reads the columns that a join only shows for just the rows of one page. Stretches of a file without any are skipped. */
public final class PageColumns {
    private final RankedJoin join;
    private final AnswerCursor cursor;
    private final int[] @Nullable [] selections;
    private final int[] answer;

    /** @param selections for each atom, the rows of its table that it has, or null for all */
    public PageColumns(RankedJoin join, AnswerCursor cursor, int[] @Nullable [] selections) {
        this.join = join;
        this.cursor = cursor;
        this.selections = selections;
        this.answer = new int[join.sources().size()];
    }

    /** Returns the columns of large Parquet tables that are not in memory, and that nothing but the outputs reads. */
    public static List<Expr> worthFetching(RankedJoin join, List<Expr> outputs, Span page, Context context) {
        List<Expr> unread = new ArrayList<>();
        for (Source source : BestRows.isSmall(page) && context.hasRealRows() ? join.sources() : List.<Source>of()) {
            ScannedColumns shown = source instanceof Source.Scan scan ? ScannedColumns.of(scan, outputs) : null;
            if (shown != null && !shown.isAtHand(context) && shown.isColumnar(context.memory())) {
                Set<Expr.ColumnRef> used = Exprs.find(
                        Lists.concat(join.exprs(), List.copyOf(Exprs.find(outputs, Expr.Exists.class))),
                        Expr.ColumnRef.class);
                unread.addAll(Lists.filter(shown.exprs(), column -> !used.contains(column)));
            }
        }
        return unread;
    }

    /** Returns cells that have the values of some columns while the cursor is on a page. */
    public Map<Expr, Cell> fetch(List<Expr> columns, Span page, Work work) {
        // The sides of a self-join are read together.
        Map<Object, List<Expr>> byTable = new LinkedHashMap<>();
        for (Expr column : columns) {
            Source.Scan scan = scanOf(column);
            byTable.computeIfAbsent(List.of(scan.table().identity(), scan.fields()), table -> new ArrayList<>())
                    .add(column);
        }
        Map<Expr, Cell> cells = new HashMap<>();
        for (List<Expr> own : byTable.values()) {
            Source.Scan scan = scanOf(own.get(0));
            ScannedColumns read =
                    new ScannedColumns(scan, SourceLoader.columnNumbers(Exprs.find(own, Expr.ColumnRef.class)));
            read.checkTypes(true, work);
            int[] rows = rowsOn(page, Lists.distinct(Lists.map(own, this::slotOf)));
            List<Column> values = PickedRows.at(scan.table(), rows, work).load(read.numbers(), work);
            for (Expr column : own) {
                cells.put(
                        column,
                        cell(
                                values.get(Arrays.binarySearch(read.numbers(), ((Expr.ColumnRef) column).column())),
                                rows,
                                slotOf(column)));
            }
        }
        return cells;
    }

    private int slotOf(Expr column) {
        return Lists.map(join.sources(), Source::id).indexOf(Terms.sourceOf(column));
    }

    private Source.Scan scanOf(Expr column) {
        return (Source.Scan) join.sources().get(slotOf(column));
    }

    /** Returns the rows that some sources have on a page, ascending. */
    private int[] rowsOn(Span page, List<Integer> slots) {
        SortedSet<Integer> rows = new TreeSet<>();
        int size = page.size().intValue();
        for (int i = 0; i < size && (i == 0 ? cursor.seek(page.from()) : cursor.next()); i++) {
            slots.forEach(slot -> rows.add(currentRow(slot)));
        }
        return rows.stream().mapToInt(Integer::intValue).toArray();
    }

    private int currentRow(int slot) {
        cursor.readAnswer(answer);
        int[] selection = selections[slot];
        return selection == null ? answer[slot] : selection[answer[slot]];
    }

    private Cell cell(Column values, int[] rows, int slot) {
        return new Cell(values.type()) {
            @Override
            public boolean evaluate() {
                return values.read(Arrays.binarySearch(rows, currentRow(slot)), this);
            }
        };
    }
}
