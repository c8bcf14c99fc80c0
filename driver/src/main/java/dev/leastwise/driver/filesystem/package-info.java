/** Internal: files and folders, wherever they are kept. */
@NullMarked
package dev.leastwise.driver.filesystem;

import org.jspecify.annotations.NullMarked;
