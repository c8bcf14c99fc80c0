/**
 * The JDBC driver. {@link dev.leastwise.jdbc.LeastwiseDriver}, {@link dev.leastwise.jdbc.LeastwiseDataSource} and
 * {@link dev.leastwise.jdbc.LeastwiseResultSet} are its public API.
 */
@NullMarked
package dev.leastwise.jdbc;

import org.jspecify.annotations.NullMarked;
