package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.filesystem.DataFile;
import dev.leastwise.driver.format.Bounds;
import dev.leastwise.driver.format.Sieve;
import dev.leastwise.driver.format.parquet.metadata.ChunkStatistics;
import dev.leastwise.driver.format.parquet.metadata.OpenFile;
import dev.leastwise.driver.format.parquet.metadata.ParquetFooter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds the rows of a file that may pass a sieve, from the statistics of its row groups and then of their pages. */
final class StatisticsFilter implements AutoCloseable {
    private final DataFile data;
    private final ParquetFooter footer;
    private final Work work;
    private @Nullable OpenFile file;

    private StatisticsFilter(DataFile data, ParquetFooter footer, Work work) {
        this.data = data;
        this.footer = footer;
        this.work = work;
    }

    static List<Stretch> stretches(DataFile data, ParquetFooter footer, Sieve sieve, Work work) {
        List<Stretch> kept = new ArrayList<>();
        try (StatisticsFilter filter = new StatisticsFilter(data, footer, work)) {
            for (Stretch group : Stretch.all(footer)) {
                if (filter.mayPass(group, sieve)) {
                    kept.addAll(filter.pagesThatMayPass(group, sieve));
                }
            }
        }
        return kept;
    }

    private boolean mayPass(Stretch group, Sieve sieve) {
        for (Map.Entry<Integer, Predicate<Bounds>> test : sieve.tests().entrySet()) {
            ChunkStatistics statistics =
                    ChunkStatistics.of(footer, group.group(), footer.columns().get(test.getKey()));
            Bounds bounds = statistics == null ? null : statistics.ofChunk();
            if (bounds != null && !test.getValue().test(bounds)) {
                return false;
            }
        }
        return true;
    }

    private List<Stretch> pagesThatMayPass(Stretch group, Sieve sieve) {
        List<Stretch> ruledOut = new ArrayList<>();
        for (Map.Entry<Integer, Predicate<Bounds>> test : sieve.tests().entrySet()) {
            ChunkStatistics statistics =
                    ChunkStatistics.of(footer, group.group(), footer.columns().get(test.getKey()));
            if (statistics != null && statistics.hasPages()) {
                work.checkpoint();
                file = file != null ? file : new OpenFile(data);
                for (ChunkStatistics.Page page : statistics.ofPages(file, work)) {
                    if (!test.getValue().test(page.bounds())) {
                        ruledOut.add(new Stretch(group.group(), page.first(), page.end()));
                    }
                }
            }
        }
        return ruledOut.isEmpty() ? List.of(group) : without(group, ruledOut);
    }

    private static List<Stretch> without(Stretch group, List<Stretch> gaps) {
        gaps.sort(Comparator.comparingLong(Stretch::first));
        gaps.add(new Stretch(group.group(), group.end(), Long.MAX_VALUE));
        List<Stretch> kept = new ArrayList<>();
        long next = 0;
        for (Stretch gap : gaps) {
            if (next < gap.first()) {
                kept.add(new Stretch(group.group(), next, gap.first()));
            }
            next = Math.max(next, gap.end());
        }
        return kept;
    }

    @Override
    public void close() {
        if (file != null) {
            file.close();
        }
    }
}
