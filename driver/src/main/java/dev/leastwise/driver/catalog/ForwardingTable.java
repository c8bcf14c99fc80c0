package dev.leastwise.driver.catalog;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Sieve;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.TableSegment;
import java.util.List;
import java.util.Map;

/** A table that is another one, but for what a subclass overrides. */
abstract class ForwardingTable implements Table {
    /** Returns the other table, which is the same at every call. */
    abstract Table target(Work work);

    @Override
    public Object identity() {
        return target(Work.UNLIMITED).identity();
    }

    @Override
    public String location() {
        return target(Work.UNLIMITED).location();
    }

    @Override
    public long fileBytes() {
        return target(Work.UNLIMITED).fileBytes();
    }

    @Override
    public List<Field> fields(Work work) {
        return target(work).fields(work);
    }

    @Override
    public Table withFileName() {
        return target(Work.UNLIMITED).withFileName();
    }

    @Override
    public boolean settle(Work work) {
        return target(work).settle(work);
    }

    @Override
    public void typeBlankColumns(int[] columns, Work work) {
        target(work).typeBlankColumns(columns, work);
    }

    @Override
    public long rowCount(Work work) {
        return target(work).rowCount(work);
    }

    @Override
    public List<Column> load(int[] columns, Work work) {
        return target(work).load(columns, work);
    }

    @Override
    public Batches stream(int[] columns, Work work) {
        return target(work).stream(columns, work);
    }

    @Override
    public List<TableSegment> segments(Sieve sieve, Work work) {
        return target(work).segments(sieve, work);
    }

    @Override
    public List<String> warnings() {
        return target(Work.UNLIMITED).warnings();
    }

    @Override
    public Map<String, String> guesses(Work work) {
        return target(work).guesses(work);
    }
}
