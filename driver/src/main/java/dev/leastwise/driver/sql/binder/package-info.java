/** Internal: binds a statement to the catalog, and gives its expressions their types. */
@NullMarked
package dev.leastwise.driver.sql.binder;

import org.jspecify.annotations.NullMarked;
