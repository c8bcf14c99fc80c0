package dev.leastwise.driver.catalog.log;

import dev.leastwise.driver.filesystem.DataFile;
import dev.leastwise.driver.filesystem.FileFailures;
import dev.leastwise.driver.filesystem.Item;
import dev.leastwise.driver.filesystem.Storage;
import java.io.File;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A connection's folder, and the table with a log that it is or that it lies in. */
public final class Surroundings {
    private final OpenedFolder folder;
    private final @Nullable TableLog above;

    /** Looks at each folder above, for nothing but a log. */
    public Surroundings(Storage storage, String address) {
        this.folder = new OpenedFolder(address, storage);
        this.above = logAbove(folder);
    }

    /** Returns the absolute path or the URI of the folder that holds some items, or null if there are none. */
    public static @Nullable String addressOf(List<Item> items) {
        String address = null;
        for (Item item : items) {
            String parent = parentOf(item);
            if (!item.isFolder()) {
                return parent;
            }
            // A link to a folder has the location of its target, which is further down.
            address = address == null || parent.length() < address.length() ? parent : address;
        }
        return address;
    }

    public Item folder() {
        return folder;
    }

    /** Returns the log that bears on the folder: the one among its items, or else the nearest above it. */
    public @Nullable TableLog log(List<Item> items) {
        TableLog own = TableLog.among(items, folder);
        return own == null ? above : own;
    }

    private static @Nullable TableLog logAbove(OpenedFolder start) {
        String part = "";
        for (OpenedFolder inner = start; !inner.isTop() && !inner.isBookkeeping(); ) {
            part = part.isEmpty() ? inner.name() : inner.name() + "/" + part;
            OpenedFolder outer = new OpenedFolder(inner.address.substring(0, lastSeparator(inner.address)), null);
            for (LogFormat format : LogFormat.values()) {
                // A look costs a round trip on a cluster, and Iceberg's writers keep their files under data, or took
                // over partitions.
                boolean possible = format != LogFormat.ICEBERG
                        || inner.name().equals("data")
                        || inner.name().contains("=");
                Item log = new OpenedFolder(outer.address + "/" + format.folderName, null);
                if (possible && format.isLog(log)) {
                    return new TableLog(format, outer, log, part);
                }
            }
            inner = outer;
        }
        return null;
    }

    /** Returns the absolute path or the URI of the folder that an item is in. */
    static String parentOf(Item item) {
        String location = item.location();
        int beforeUser = location.lastIndexOf(item.name() + " as ");
        return location.substring(0, lastSeparator(beforeUser < 0 ? location : location.substring(0, beforeUser)));
    }

    private static int lastSeparator(String address) {
        return Math.max(address.lastIndexOf('/'), address.lastIndexOf(File.separatorChar));
    }

    /** A folder that no listing gave. */
    private static final class OpenedFolder implements Item {
        private final String address;
        private volatile @Nullable Storage storage;

        OpenedFolder(String address, @Nullable Storage storage) {
            this.address = address;
            this.storage = storage;
        }

        /** The root of a file system is "", a drive, or a scheme and its authority. */
        boolean isTop() {
            int cut = lastSeparator(address);
            return cut < 0 || (cut > 0 && lastSeparator(address.substring(0, cut)) == cut - 1);
        }

        /** What is in a log's own folder, or in _change_data, is not rows of the table. */
        boolean isBookkeeping() {
            return name().equals(LogFormat.HUDI.folderName) || (name().startsWith("_") && name().indexOf('=') < 0);
        }

        @Override
        public String name() {
            return address.isEmpty() ? "/" : address.substring(lastSeparator(address) + 1);
        }

        @Override
        public String path() {
            return name();
        }

        @Override
        public String location() {
            return address;
        }

        /** Fails if there is nothing at the address. */
        @Override
        public boolean isFolder() {
            return listing().onlyFile() == null;
        }

        @Override
        public List<Item> list() {
            return listing().items();
        }

        private Storage.Listing listing() {
            Storage opened = storage;
            if (opened == null) {
                opened = Storage.open(address + "/", name());
                storage = opened;
            }
            return opened.list(true);
        }

        @Override
        public DataFile file() {
            throw FileFailures.unreadable(path(), "it is a folder");
        }
    }
}
