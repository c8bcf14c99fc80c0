package dev.leastwise.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NamePatternTest {
    @ParameterizedTest
    @CsvSource({
        ",anything,true",
        "%,'',true",
        "'',a,false",
        "W%S,workers,true",
        "w%s,worker,false",
        "a_c,a.c,true",
        "a.c,abc,false",
        "a\\_c,abc,false",
        "a\\_c,a_c,true",
        "100\\%,100%,true",
        "a\\b,a\\b,true",
        "a\\\\b,a\\b,true",
        "_,😀,true",
        "%a%a%,banana,true"
    })
    void matchesAsLikeDoes(String pattern, String name, boolean expected) {
        assertEquals(expected, new NamePattern(pattern).matches(name));
    }
}
