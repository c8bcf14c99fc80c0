/** Internal: reads the URL and the properties of a connection. */
@NullMarked
package dev.leastwise.driver.config;

import org.jspecify.annotations.NullMarked;
