package dev.leastwise.driver.catalog;

import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Table;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A table whose files are found when it is first read, so that finding them is charged and can be cancelled. */
final class DeferredTable extends ForwardingTable {
    private final Function<Work, Table> finder;
    private final AtomicReference<@Nullable Table> found = new AtomicReference<>();

    DeferredTable(Function<Work, Table> finder) {
        this.finder = finder;
    }

    @Override
    Table target(Work work) {
        if (found.get() == null) {
            found.compareAndSet(null, finder.apply(work));
        }
        return Objects.requireNonNull(found.get());
    }
}
