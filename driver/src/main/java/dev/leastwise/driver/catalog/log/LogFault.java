package dev.leastwise.driver.catalog.log;

/** Why a log cannot be followed, in words that complete "Cannot read the Delta table t: ". */
final class LogFault extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int LONGEST_QUOTED = 200;

    LogFault(String reason) {
        super(reason);
    }

    LogFault(String reason, Exception cause) {
        super(reason, cause);
    }

    /** Cuts short a text from a log, which may have any length. */
    static String excerpt(String text) {
        return text.length() <= LONGEST_QUOTED ? text : text.substring(0, LONGEST_QUOTED) + "...";
    }
}
