package dev.leastwise.driver.sql.syntax;

import java.util.Set;

/** The names that make a call an aggregate, among them those that the binder refuses. */
public final class AggregateNames {
    private static final Set<String> NAMES = Set.of(
            "count",
            "sum",
            "avg",
            "mean",
            "min",
            "max",
            "median",
            "percentile_cont",
            "percentile_disc",
            "quantile_cont",
            "quantile_disc",
            "quantile",
            "stddev",
            "stddev_pop",
            "stddev_samp",
            "variance",
            "var_pop",
            "var_samp",
            "corr",
            "covar_pop",
            "covar_samp",
            "string_agg",
            "group_concat",
            "listagg",
            "array_agg",
            "list",
            "mode",
            "first",
            "last",
            "any_value",
            "arg_min",
            "arg_max",
            "min_by",
            "max_by",
            "bool_and",
            "bool_or",
            "product",
            "histogram",
            "count_if",
            "countif",
            "argmin",
            "argmax",
            "approx_quantile",
            "approx_count_distinct");

    private AggregateNames() {}

    public static boolean isAggregate(String name) {
        return NAMES.contains(name);
    }
}
