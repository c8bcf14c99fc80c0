package dev.leastwise.driver.session;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConnectionConfigTest {
    private static Settings settings(String rest) {
        return ConnectionConfig.parse("jdbc:leastwise:" + rest, new Properties())
                .settings();
    }

    @Test
    void hasDefaults() {
        assertEquals(
                new Settings("data", false, Settings.defaultMemoryLimit(), null, null, CsvOptions.NONE),
                settings("data"));
        assertEquals(settings("data"), settings("data?"));
        assertEquals(settings("data"), settings("data?strict=&memoryLimit=&seed=&"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/my data/100% sure",
                "/a%20b+c",
                "C:\\Users\\Zoë\\data",
                "\\\\?\\C:\\data",
                "/why?.csv",
                "/why? because",
                "/a?b/",
                "/what?/data",
                "/r&d/year=2020",
                "hdfs://localhost:8020/data"
            })
    void takesTheLocationAsWritten(String location) {
        assertEquals(location, settings(location).location());
        assertEquals(location, settings(location + "?strict=true").location());
        assertTrue(settings(location + "?strict=true").strict());
    }

    @Test
    void decodesValuesButKeepsPlusAndStrayPercent() {
        assertEquals(
                Map.of("a", "&\té$", "b", "1+1=2%", "c", "?", "d", "%zz"),
                Map.copyOf(ConnectionUrl.parse("jdbc:leastwise:x?a=%26%09%C3%A9%24&b=1+1=2%&c=?&d=%zz")
                        .options()));
    }

    @ParameterizedTest
    @CsvSource({
        "1000,1000",
        "512m,536870912",
        "2GB,2147483648",
        "1.5 GiB,1610612736",
        "64k,65536",
        "10b,10",
        "1T,1099511627776"
    })
    void readsSizes(String size, long bytes) {
        assertEquals(bytes, settings("data?memoryLimit=" + size).memoryLimit());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            data?memorylimt=1g              | Did you mean memoryLimit?
            data?progress=true              | unknown key, progress
            data?strict                     | has no value
            data?strict=maybe               | true or false
            data?strict=true&STRICT=false   | twice
            data?seed=1.5                   | whole number
            data?memoryLimit=0              | above zero
            data?memoryLimit=-1g            | above zero
            data?memoryLimit=99999999999t   | such as 512m
            ?strict=true                    | names no folder
            """)
    void refusesABadUrl(String rest, String message) {
        Failure failure = assertThrows(Failure.class, () -> settings(rest));
        assertTrue(failure.getMessage().contains(message), failure.getMessage());
    }

    @Test
    void readsPropertiesOfAnyKindAndLetsTheUrlWin() {
        Properties defaults = new Properties();
        defaults.setProperty("STRICT", "true");
        Properties properties = new Properties(defaults);
        properties.put("seed", 7);
        properties.setProperty("memoryLimit", "1g");
        properties.setProperty("user", "ignored");
        properties.setProperty("delimiter", "");
        Control.Progress progress = (activity, done, total) -> {};
        properties.put(ConnectionConfig.PROGRESS, progress);

        ConnectionConfig config = ConnectionConfig.parse("jdbc:leastwise:data?memorylimit=1k", properties);

        assertEquals(new Settings("data", true, 1024, 7L, null, CsvOptions.NONE), config.settings());
        assertSame(progress, config.progress());
    }
}
