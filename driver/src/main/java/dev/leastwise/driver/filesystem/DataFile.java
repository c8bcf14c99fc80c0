package dev.leastwise.driver.filesystem;

/** One version of a file. Two are equal if their place, size, time and any etag are. It holds nothing open. */
public interface DataFile {
    /** Returns the path that messages give, relative to the connection's folder. */
    String name();

    long size();

    /** Opens the file. Fails with its name if it is gone. That it is another version shows here, or at the first check. */
    Reader open();

    /** Reads at any offset, from any number of threads. Fails with the file's name. */
    interface Reader extends AutoCloseable {
        /** Reads exactly {@code length} bytes. */
        void read(long position, byte[] buffer, int offset, int length);

        /**
         * Fails if the open file has been written to since this version. Call it before trusting what was read. Where
         * asking is a remote call, it asks only the first time, and after a read that reached the end of the file.
         */
        void checkUnchanged();

        /** Is like {@link #checkUnchanged}, but always asks: for the last rows, or before blaming the file. */
        default void confirmUnchanged() {
            checkUnchanged();
        }

        @Override
        void close();
    }
}
