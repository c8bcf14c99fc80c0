package dev.leastwise.driver.format.csv;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.csv.sniff.CsvLayout;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import dev.leastwise.driver.format.csv.sniff.LayoutSniffer;
import dev.leastwise.driver.format.csv.text.Dialect;
import dev.leastwise.driver.format.csv.text.ReadSizes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Settles a {@link QuotingDoubt}. A file may go on for long before its first escaped or stray quote, so the rival
 * dialects are tried only once a row calls for it. One wins if it leaves no doubt from the start to well past that row.
 */
final class QuotingTrial {
    private static final int MARGIN = 1 << 20;

    private QuotingTrial() {}

    /** Returns the layout under the first rival that wins, or null if none does. */
    static @Nullable CsvLayout winner(
            CsvLayout layout, CsvOptions options, QuotingDoubt doubt, ReadSizes sizes, Work work) {
        for (Dialect rival : layout.rivals()) {
            try {
                CsvLayout other = LayoutSniffer.sniff(layout.file(), options, rival, work);
                new CsvPass(other, List.of(), new Notices(layout.file().name()), true, null, work)
                        .run(sizes, doubt.offset() + MARGIN);
                return other;
            } catch (QuotingDoubt noBetter) {
                work.checkpoint();
            } catch (Failure failure) {
                if (failure.state() != SqlState.BAD_DATA && failure.state() != SqlState.LIMIT_EXCEEDED) {
                    throw failure;
                }
            }
        }
        return null;
    }
}
