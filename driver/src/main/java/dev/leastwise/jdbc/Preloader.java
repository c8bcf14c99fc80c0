package dev.leastwise.jdbc;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * Loads the classes that most queries need on a thread of its own, while the first statement is still being parsed. The
 * build records their list. Without it, they are loaded on first use as usual.
 */
final class Preloader {
    private static final String LIST = "/META-INF/leastwise/preload";

    private static boolean started;
    private static @Nullable Thread thread;
    private static volatile boolean wanted = true;

    private Preloader() {}

    /** Does nothing after the first call. */
    static synchronized void start() {
        if (!started && Runtime.getRuntime().availableProcessors() > 1) {
            started = true;
            Thread loader = new Thread(null, Preloader::load, "leastwise-preloader", 0, false);
            loader.setDaemon(true);
            loader.start();
            thread = loader;
        }
    }

    /** Ends the thread and waits for that. A driver inside another program's JVM must leave none behind. */
    static synchronized void stop() {
        try {
            if (thread != null) {
                wanted = false;
                thread.join();
                thread = null;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Asking for its constructors verifies a class. None is initialised, which two threads could deadlock on. */
    private static void load() {
        try (InputStream list = Preloader.class.getResourceAsStream(LIST)) {
            String[] names = list == null
                    ? new String[0]
                    : new String(list.readAllBytes(), StandardCharsets.UTF_8).split("\n", 0);
            for (int i = 0; i < names.length && wanted; i++) {
                Object unused = Class.forName(names[i], false, Preloader.class.getClassLoader())
                        .getConstructors();
            }
        } catch (IOException | ClassNotFoundException | LinkageError e) {
            // The host has closed the jar or repackaged it. Whatever is wrong will show on first use.
        }
    }
}
