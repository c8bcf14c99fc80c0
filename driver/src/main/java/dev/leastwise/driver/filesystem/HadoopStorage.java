package dev.leastwise.driver.filesystem;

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
            throw Locations.cannotOpen(location, FileFailures.reason(e), e);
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
            if (status.isDirectory()) {
                return new Listing(children(path, ""), null);
            }
            Path beside = new Path(path.getParent(), companion);
            return new Listing(
                    files.exists(beside) ? List.of(new Entry(files.getFileStatus(beside), companion)) : List.of(),
                    new Entry(status, path.getName()));
        } catch (FileNotFoundException e) {
            throw Locations.cannotOpen(location, "it does not exist", e);
        } catch (IOException | RuntimeException e) {
            throw Locations.cannotOpen(location, FileFailures.reason(e), e);
        } catch (NoClassDefFoundError e) {
            throw HadoopSupport.missingClass(location, e);
        }
    }

    private List<Item> children(Path folder, String prefix) throws IOException {
        List<Item> items = new ArrayList<>();
        for (FileStatus status : folder.getFileSystem(configuration).listStatus(folder)) {
            items.add(new Entry(status, prefix + status.getPath().getName()));
        }
        items.sort(Comparator.comparing(Item::name));
        return items;
    }

    /** An item as it was when listed. Every statement lists anew. */
    private final class Entry implements Item {
        private final FileStatus status;
        private final String relativePath;

        Entry(FileStatus status, String relativePath) {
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
            } catch (IOException e) {
                throw HadoopFile.failure(relativePath, e);
            }
        }

        @Override
        public boolean isFolder() {
            return status.isDirectory();
        }

        @Override
        public List<Item> list() {
            refuseLink();
            try {
                return children(status.getPath(), relativePath + "/");
            } catch (IOException e) {
                throw HadoopFile.failure(relativePath, e);
            }
        }

        @Override
        public DataFile file() {
            refuseLink();
            return new HadoopFile(status, relativePath, configuration);
        }

        private void refuseLink() {
            if (status.isSymlink()) {
                throw FileFailures.unreadable(relativePath, "it is a symbolic link, and those are not followed here");
            }
        }
    }
}
