/** Internal: parses SQL and binds it to the catalog. JSqlParser's classes stay in here. */
@NullMarked
package dev.leastwise.driver.sql;

import org.jspecify.annotations.NullMarked;
