/** Internal: files and folders, wherever they are kept. */
@NullMarked
package dev.leastwise.driver.storage;

import org.jspecify.annotations.NullMarked;
