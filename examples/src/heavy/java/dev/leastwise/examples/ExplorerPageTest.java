package dev.leastwise.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.zaxxer.hikari.HikariDataSource;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** Drives the explorer as a user does. */
class ExplorerPageTest {
    private static final String FIRST_ROW = "tbody tr:first-child ";
    private static final String SELECT_ALL = Keys.chord(Keys.CONTROL, "a");

    private static Browser browser;

    @BeforeAll
    static void start(@TempDir Path profile) {
        browser = new Browser(profile);
    }

    @AfterAll
    static void stop() {
        browser.close();
    }

    @Test
    void scrubsAndFiltersTheTeams() throws Exception {
        try (HikariDataSource pool = Explorer.pool("../test-data/parquet")) {
            RankedQuery teams = new RankedQuery(pool, Explorer.TEAMS, "score");
            try (Explorer explorer = new Explorer(teams, 0)) {
                browser.open(explorer);
                browser.awaitText("#total", "4,144,619,726");
                browser.awaitText(FIRST_ROW + ".position", "1");
                assertTrue(browser.count("#plot .below rect") > 20);

                browser.drag("#plot", 100);
                BigDecimal dragged = new BigDecimal(browser.find("#threshold").getDomProperty("value"));
                browser.awaitText("#passing", grouped(teams.countAtLeast(dragged)));

                browser.find("#threshold").sendKeys(SELECT_ALL, "0.65");
                BigInteger passing = teams.countAtLeast(new BigDecimal("0.65"));
                browser.awaitText("#passing", grouped(passing));
                browser.find("#cut-off").click();
                browser.awaitText("tbody tr:nth-child(4) .position", grouped(passing));
                assertTrue(Double.parseDouble(browser.text("tbody tr:nth-child(4) .score")) >= 0.65);
                assertTrue(Double.parseDouble(browser.text("tbody tr:nth-child(5) .score")) < 0.65);

                browser.drag("#slider", 250);
                String row = browser.find("#row").getDomProperty("value");
                browser.awaitText(FIRST_ROW + ".position", row);
                assertTrue(Long.parseLong(row.replace(",", "")) > Integer.MAX_VALUE, row);
                browser.screenshot(Path.of("target", "explorer.png"));
            }
        }
    }

    @Test
    void keepsHugePositionsExactAndMarkupAsText(@TempDir Path folder) throws Exception {
        String markup = "<img src=x onerror=document.body.remove()><b>bold</b>";
        Files.writeString(
                folder.resolve("t.csv"),
                IntStream.rangeClosed(1, 101)
                        .mapToObj(value -> value + "," + markup + "\n")
                        .collect(Collectors.joining("", "v,<i>note</i>\n", "")));
        String sql = "SELECT LEAST(a.v, b.v, c.v, d.v, e.v, f.v, g.v, h.v, i.v, j.v) AS low, a.\"<i>note</i>\""
                + " FROM t a, t b, t c, t d, t e, t f, t g, t h, t i, t j";
        BigInteger aboveOne = BigInteger.valueOf(100).pow(10);
        BigInteger total = BigInteger.valueOf(101).pow(10);

        try (HikariDataSource pool = Explorer.pool(folder.toString());
                Explorer explorer = new Explorer(new RankedQuery(pool, sql, "low"), 0)) {
            browser.open(explorer);
            browser.awaitText("#total", grouped(total));
            browser.awaitText(FIRST_ROW + "td:last-child", markup);
            assertEquals("<i>note</i>", browser.text("th:last-child"));
            assertEquals(0, browser.count("table img, table b, table i, #sql *"));

            browser.find("#row").sendKeys(SELECT_ALL, aboveOne.toString(), Keys.ENTER);
            browser.awaitText("tbody tr:nth-child(2) .position", grouped(aboveOne.add(BigInteger.ONE)));
            assertEquals("2", browser.text(FIRST_ROW + ".score"));
            assertEquals("1", browser.text("tbody tr:nth-child(2) .score"));
            browser.find("#next").click();
            browser.awaitText(FIRST_ROW + ".position", grouped(aboveOne.add(BigInteger.valueOf(8))));

            browser.find("#threshold").sendKeys(SELECT_ALL, "3");
            browser.awaitText("#passing", grouped(BigInteger.valueOf(99).pow(10)));
            browser.find("#slider").sendKeys(Keys.END);
            browser.awaitText("tbody tr:last-child .position", grouped(total));
            browser.screenshot(Path.of("target", "explorer-huge.png"));
        }
    }

    private static String grouped(BigInteger number) {
        return String.format(Locale.ROOT, "%,d", number);
    }
}
