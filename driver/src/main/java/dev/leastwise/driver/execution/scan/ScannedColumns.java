package dev.leastwise.driver.execution.scan;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Rebind;
import dev.leastwise.driver.execution.context.SourceLoader;
import dev.leastwise.driver.expr.batch.Sieves;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Sieve;
import dev.leastwise.driver.format.TableSegment;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * The columns that a query reads from the files of one table.
 *
 * @param numbers ascending
 */
public record ScannedColumns(Source.Scan scan, int[] numbers) {
    /** Files up to this size are loaded whatever is asked, since the next query will find them in the cache. */
    private static final long LARGEST_ALWAYS_LOADED = 8 << 20;

    public static ScannedColumns of(Source.Scan scan, List<Expr> exprs) {
        Set<Expr.ColumnRef> refs = Exprs.find(exprs, Expr.ColumnRef.class);
        return new ScannedColumns(
                scan, SourceLoader.columnNumbers(Lists.filter(refs, ref -> ref.source() == scan.id())));
    }

    public static boolean isLarge(Source source) {
        return source instanceof Source.Scan scan && scan.table().fileBytes() > LARGEST_ALWAYS_LOADED;
    }

    /** Returns whether the columns are in memory, or cost little to put there. */
    public boolean isAtHand(Context context) {
        return !isLarge(scan) || SourceLoader.isLoaded(scan.table(), numbers, context);
    }

    /** Returns whether segments can be read at once, and column by column. A CSV file is quicker to load. */
    public boolean isColumnar(Work work) {
        for (TableSegment segment : scan.table().segments(Sieve.NONE, work)) {
            if (segment.rowCount() < 0) {
                return false;
            }
        }
        return true;
    }

    public List<Expr> exprs() {
        List<Expr> exprs = new ArrayList<>();
        for (int number : numbers) {
            exprs.add(scan.column(number));
        }
        return exprs;
    }

    /**
     * Makes sure of the types that the query was bound to, or has it bound again.
     *
     * @param settle whether to read all that it takes, or else just enough to type the columns that were blank
     */
    public void checkTypes(boolean settle, Work work) {
        if (settle && numbers.length > 0) {
            boolean unused = scan.table().settle(work);
        } else {
            scan.table().typeBlankColumns(numbers, work);
        }
        List<Field> fields = scan.table().fields(work);
        for (int number : numbers) {
            if (!fields.get(number).type().equals(scan.column(number).type())) {
                throw Rebind.forWiderColumn();
            }
        }
    }

    /** Returns the segments that may have a row that meets some conditions. The types have been checked. */
    public List<TableSegment> segments(List<Expr> where, Work work) {
        return scan.table().segments(Sieves.of(where), work);
    }
}
