package dev.leastwise.driver.filesystem;

import dev.leastwise.driver.common.Failure;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.fs.viewfs.ViewFileSystem;
import org.apache.hadoop.security.UserGroupInformation;
import org.jspecify.annotations.Nullable;

/**
 * A folder or file behind a Hadoop URI. File systems come from Hadoop's own cache and are never closed here, since
 * tables outlive connections and the application may be using the same one.
 */
final class HadoopStorage implements Storage {
    private final String location;
    private final Path path;
    private final Configuration configuration;
    private final String companion;

    /** Once the location has been listed, a failure is one of a statement and not of connecting. */
    private volatile boolean connected;

    private HadoopStorage(String location, Path path, Configuration configuration, String companion) {
        this.location = location;
        this.path = path;
        this.configuration = configuration;
        this.companion = companion;
    }

    static Storage open(String location, String companion) {
        try {
            Configuration configuration = configuration(System.getenv("HADOOP_CONF_DIR"));
            // Without the cache, every read would leak a client.
            configuration.setBoolean("fs." + Locations.scheme(location) + ".impl.disable.cache", false);
            Path path = new Path(location);
            return new HadoopStorage(
                    location, path.getFileSystem(configuration).makeQualified(path), configuration, companion);
        } catch (UnsupportedFileSystemException e) {
            throw HadoopSupport.missingConnector(location, e);
        } catch (IOException | RuntimeException e) {
            if (e.getCause() instanceof ClassNotFoundException) {
                throw HadoopSupport.missingConnector(location, e);
            }
            throw Locations.cannotOpen(location, HadoopFailures.reason(e), e);
        }
    }

    /** Returns the settings on the class path, with those in {@code folder} on top. */
    static Configuration configuration(@Nullable String folder) {
        Configuration configuration = new Configuration();
        // A SQL client keeps its drivers in a loader that the thread's own does not see.
        if (configuration.getClassByNameOrNull(FileSystem.class.getName()) != FileSystem.class) {
            configuration.setClassLoader(FileSystem.class.getClassLoader());
        }
        if (folder != null && !folder.isBlank()) {
            for (String name : List.of("core-site.xml", "hdfs-site.xml")) {
                File file = new File(folder, name);
                if (file.isFile()) {
                    configuration.addResource(new Path(file.toURI()));
                }
            }
        }
        return configuration;
    }

    @Override
    public Listing list(boolean afresh) {
        try {
            FileSystem files = path.getFileSystem(configuration);
            FileStatus status = files.getFileStatus(path);
            Listing listing = status.isDirectory()
                    ? new Listing(children(path, ""), null)
                    : new Listing(companion(files), new Entry(status, path.getName(), null));
            connected = true;
            return listing;
        } catch (NoClassDefFoundError e) {
            throw HadoopSupport.missingClass(location, e);
        } catch (IOException | RuntimeException | LinkageError e) {
            if (HadoopFailures.isMissing(e)) {
                throw Locations.cannotOpen(location, "it does not exist", e);
            }
            throw connected
                    ? HadoopFailures.of(location, e)
                    : Locations.cannotOpen(location, HadoopFailures.reason(e), e);
        }
    }

    private List<Item> companion(FileSystem files) throws IOException {
        try {
            return List.of(new Entry(files.getFileStatus(new Path(path.getParent(), companion)), companion, null));
        } catch (FileNotFoundException e) {
            return List.of();
        }
    }

    private List<Item> children(Path folder, String prefix) throws IOException {
        FileSystem files = folder.getFileSystem(configuration);
        List<Item> items = new ArrayList<>();
        for (FileStatus status : files.listStatus(folder)) {
            String relativePath = prefix + status.getPath().getName();
            items.add(
                    isMountPoint(files, status)
                            ? mounted(files, status, relativePath)
                            : new Entry(status, relativePath, null));
        }
        items.sort(Comparator.comparing(Item::name));
        return items;
    }

    /** viewfs lists its mount points as links. They come from the user's configuration, which true links do not. */
    private static boolean isMountPoint(FileSystem files, FileStatus status) {
        if (status.isSymlink() && files instanceof ViewFileSystem view) {
            String listed = status.getPath().toUri().getPath();
            for (ViewFileSystem.MountPoint mount : view.getMountPoints()) {
                if (mount.getMountedOnPath().toUri().getPath().equals(listed)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** A mount whose target is out of reach fails only the statements that use it. */
    private Entry mounted(FileSystem files, FileStatus link, String relativePath) {
        try {
            return new Entry(files.getFileStatus(link.getPath()), relativePath, null);
        } catch (IOException | RuntimeException | LinkageError e) {
            Failure failure = HadoopFailures.isMissing(e)
                    ? FileFailures.unreadable(relativePath, "it is a mount point whose target does not exist")
                    : HadoopFailures.of(relativePath, e);
            return new Entry(link, relativePath, failure);
        }
    }

    /** An item as it was when listed. Every statement lists anew. */
    private final class Entry implements Item {
        private final FileStatus status;
        private final String relativePath;

        /** Why what a mount point stands for is not known. It passes for a folder, so that no table leaves it out. */
        private final @Nullable Failure unreachable;

        Entry(FileStatus status, String relativePath, @Nullable Failure unreachable) {
            this.unreachable = unreachable;
            this.status = status;
            this.relativePath = relativePath;
        }

        @Override
        public String name() {
            return status.getPath().getName();
        }

        @Override
        public String path() {
            return relativePath;
        }

        /** Has the user too, so that what one has loaded never serves another who may not read it. */
        @Override
        public String location() {
            try {
                return status.getPath() + " as "
                        + UserGroupInformation.getCurrentUser().getUserName();
            } catch (IOException | RuntimeException | LinkageError e) {
                throw HadoopFailures.of(relativePath, e);
            }
        }

        @Override
        public boolean isFolder() {
            return status.isDirectory() || unreachable != null;
        }

        @Override
        public List<Item> list() {
            checkReachable();
            try {
                return children(status.getPath(), relativePath + "/");
            } catch (IOException | RuntimeException | LinkageError e) {
                throw HadoopFailures.of(relativePath, e);
            }
        }

        @Override
        public DataFile file() {
            checkReachable();
            return new HadoopFile(status, relativePath, configuration);
        }

        private void checkReachable() {
            if (unreachable != null) {
                throw unreachable;
            }
            if (status.isSymlink()) {
                throw FileFailures.unreadable(relativePath, "it is a symbolic link, and those are not followed here");
            }
        }
    }
}
