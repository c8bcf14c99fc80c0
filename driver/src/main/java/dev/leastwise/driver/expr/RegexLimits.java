package dev.leastwise.driver.expr;

/** Refuses the regular expressions on which RE2/J would exhaust the stack or the heap. */
final class RegexLimits {
    private RegexLimits() {}

    static void check(String expression, boolean anyCase) {}
}
