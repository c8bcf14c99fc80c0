package dev.leastwise.driver.endtoend;

import org.junit.jupiter.api.Test;

/** Spreads, truths, modes and joined texts. */
class MoreAggregatesTest extends SeededTest {
    /** The factor keeps a value from lying just between two roundings. */
    private String spread(String operand) {
        return "round(pi() * " + pick("stddev", "stddev_pop", "stddev_samp", "variance", "var_pop", "var_samp") + "("
                + pick("", "", "DISTINCT ") + operand + "), 7)";
    }

    private String ofPairs(String first, String second) {
        return "round(pi() * " + pick("corr", "covar_pop", "covar_samp") + "(" + first + ", " + second + "), 7) + 0";
    }

    @Test
    void ofOneTable() {
        repeat(() -> {
            String key = pick("", "k, ", "w, j, ");
            oracle.check(
                    "direct",
                    "SELECT " + key + spread(pick("x", "y", "z", "y + 1e9")).replace("7)", "4)") + ", "
                            + ofPairs("x", pick("y", "z", "1")) + ", "
                            + pick("bool_and(x > 0)", "bool_or(w = 'a') FILTER (id > 3)", "count_if(y > 1)") + ", "
                            + pick(
                                    "mode() WITHIN GROUP (ORDER BY w)",
                                    "mode() WITHIN GROUP (ORDER BY x DESC)",
                                    "any_value(w)",
                                    "any_value(x ORDER BY id DESC)",
                                    "arg_min(w, id)",
                                    "arg_max(id, z * 100 + id)")
                            + ", "
                            + pick(
                                    "string_agg(w)",
                                    "string_agg(x, ' | ' ORDER BY y DESC, id)",
                                    "string_agg(DISTINCT w, '' ORDER BY w)",
                                    "listagg(d, ';' ORDER BY id) FILTER (x > 0)")
                            + " FROM " + anyTable() + (key.isEmpty() ? "" : " GROUP BY ALL"));
        });
    }

    @Test
    void ofAJoinTheyComeFromTheIndex() {
        repeat(() -> {
            String key = pick("", "k, ");
            oracle.check(
                    "direct",
                    "SELECT " + key
                            + pick(
                                    spread(LEAST),
                                    spread("b.x"),
                                    ofPairs("a.x", "a.y"),
                                    "count_if(" + LEAST + " > 1)",
                                    "bool_and(c.x > 0)",
                                    "mode() WITHIN GROUP (ORDER BY " + LEAST + ")",
                                    "string_agg(DISTINCT b.w ORDER BY b.w)",
                                    "string_agg(c.id ORDER BY c.z, c.id)")
                            + STAR + (key.isEmpty() ? "" : " GROUP BY k"));
            oracle.check(
                    "SELECT " + key + ofPairs("a.x", pick("b.y", LEAST)) + STAR + (key.isEmpty() ? "" : " GROUP BY k"),
                    0);
        });
    }
}
