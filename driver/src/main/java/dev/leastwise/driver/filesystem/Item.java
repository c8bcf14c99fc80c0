package dev.leastwise.driver.filesystem;

import java.util.List;

/** A file or a folder, as a listing gave it. Nothing outside the connection's folder can be reached from one. */
public interface Item {
    /** Returns the last part of the path. */
    String name();

    /** Returns the path that messages give, relative to the connection's folder. */
    String path();

    /** Returns a key made from the absolute path or URI. For a folder, it is the same however the folder was reached. */
    String location();

    boolean isFolder();

    /** Returns what a folder holds, sorted by name. */
    List<Item> list();

    /** Returns the current version of a file. */
    DataFile file();
}
