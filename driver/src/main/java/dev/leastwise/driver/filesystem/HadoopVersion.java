package dev.leastwise.driver.filesystem;

import org.apache.hadoop.fs.EtagSource;
import org.apache.hadoop.fs.FileStatus;

/**
 * What tells the versions of a file apart. Object stores keep times in whole seconds, so only the etag shows a quick
 * rewrite of the same size.
 *
 * @param etag empty where the file system has none
 */
record HadoopVersion(long size, long modified, String etag) {
    private static final boolean CLIENT_HAS_ETAGS = clientHasEtags();

    static HadoopVersion of(FileStatus status) {
        String etag = CLIENT_HAS_ETAGS && status instanceof EtagSource source ? source.getEtag() : null;
        // An etag comes in quotes from a header, and may come without them from a listing.
        return new HadoopVersion(
                status.getLen(), status.getModificationTime(), etag == null ? "" : etag.replace("\"", ""));
    }

    /** Is like {@code equals}, but allows for a connector whose listings have etags and its statuses not, or the reverse. */
    boolean matches(HadoopVersion other) {
        return size == other.size
                && modified == other.modified
                && (etag.isEmpty() || other.etag.isEmpty() || etag.equals(other.etag));
    }

    /** The user supplies the client, and the early ones of Hadoop 3 lack the interface. */
    private static boolean clientHasEtags() {
        try {
            Class.forName("org.apache.hadoop.fs.EtagSource", false, FileStatus.class.getClassLoader());
            return true;
        } catch (ClassNotFoundException e) {
            return false;
        }
    }
}
