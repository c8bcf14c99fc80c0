package dev.leastwise.driver.execution.context;

/**
 * Why a plan is prepared.
 *
 * @param runs false if only its findings are wanted
 * @param strict whether to refuse any access but direct
 * @param explains whether all findings are wanted, and not only the warnings
 */
public record Purpose(boolean runs, boolean strict, boolean explains) {
    public static final Purpose EXPLAIN = new Purpose(false, false, true);
}
