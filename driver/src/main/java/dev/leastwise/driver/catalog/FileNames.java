package dev.leastwise.driver.catalog;

import dev.leastwise.driver.common.Names;
import java.text.Normalizer;
import java.util.List;

/** What the name of a file or folder says about it. */
final class FileNames {
    static final String KINDS = ".csv, .tsv, .csv.gz, .tsv.gz or .parquet";

    private static final String PARQUET = ".parquet";
    private static final List<String> EXTENSIONS = List.of(".csv", ".tsv", ".csv.gz", ".tsv.gz", PARQUET);

    private FileNames() {}

    static boolean isData(String name) {
        return stem(name).length() < name.length();
    }

    static boolean isParquet(String name) {
        return endsWith(name, PARQUET);
    }

    /** Returns a name without its extension, if that is one of a data file. */
    static String stem(String name) {
        for (String extension : EXTENSIONS) {
            if (name.length() > extension.length() && endsWith(name, extension)) {
                return name.substring(0, name.length() - extension.length());
            }
        }
        return name;
    }

    /** Dot files, and the lock files of spreadsheets. */
    static boolean isHidden(String name) {
        return name.startsWith(".") || name.startsWith("~$");
    }

    /** What Hadoop and Spark keep beside their output, such as _SUCCESS and _temporary. */
    static boolean isBookkeeping(String name) {
        return name.startsWith("_") && name.indexOf('=') < 0;
    }

    /** Returns the form in which table names are compared. macOS stores accents apart from their letters. */
    static String fold(String name) {
        for (int i = 0; i < name.length(); i++) {
            if (name.charAt(i) > '~') {
                return Names.fold(Normalizer.normalize(name, Normalizer.Form.NFC));
            }
        }
        return Names.fold(name);
    }

    private static boolean endsWith(String name, String extension) {
        return name.regionMatches(true, name.length() - extension.length(), extension, 0, extension.length());
    }
}
