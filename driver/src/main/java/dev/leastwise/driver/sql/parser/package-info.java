/** Internal: parses SQL into its syntax. JSqlParser's classes stay in here. */
@NullMarked
package dev.leastwise.driver.sql.parser;

import org.jspecify.annotations.NullMarked;
