package dev.leastwise.driver.catalog;

import dev.leastwise.driver.common.Names;
import java.text.Normalizer;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the name of a file or folder says about it. */
final class FileNames {
    static final String KINDS = ".csv, .tsv, .csv.gz, .tsv.gz or .parquet";

    private static final String PARQUET = ".parquet";
    private static final List<String> EXTENSIONS = List.of(".csv", ".tsv", ".csv.gz", ".tsv.gz", PARQUET);

    private static final Pattern COMPRESSED =
            Pattern.compile("(.+)\\.(?:gz|zstd?|bz2|bzip2|zip)", Pattern.CASE_INSENSITIVE);

    /** It starts with a letter, since sales.2024 has none. */
    private static final Pattern EXTENDED = Pattern.compile("(.+)\\.([a-z][a-z0-9]*)", Pattern.CASE_INSENSITIVE);

    /** As Hive, Trino, Redshift, Spark and MapReduce name what one task wrote. */
    private static final Pattern PART =
            Pattern.compile("(?:\\d{4,}_(?:\\d|part_)|part-(?:[mr]-)?\\d)[\\w-]*(?:\\.c\\d{3})?(?:\\.txt)?");

    private static final Pattern README = Pattern.compile("read[-_ ]?me(?![a-z]).*", Pattern.CASE_INSENSITIVE);

    /** What the name of a file says that it holds. */
    enum Claim {
        NONE,
        TEXT,
        PARQUET,

        /** Rows, in either format. */
        PART,

        /** Prose has such names too. */
        MAYBE_TEXT,

        /** Programs and Power Query scripts have such names too. */
        MAYBE_PARQUET
    }

    private FileNames() {}

    /** Returns whether a name has one of the first kinds of extension, {@link #KINDS}, to which the later kinds give way. */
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

    static Claim claim(String name) {
        if (isData(name)) {
            return isParquet(name) ? Claim.PARQUET : Claim.TEXT;
        }
        String inner = uncompressed(name);
        boolean compressed = isCompressed(name);
        if (README.matcher(name).matches() || name.startsWith("_")) {
            return Claim.NONE;
        }
        if (PART.matcher(inner).matches()) {
            return Claim.PART;
        }
        Matcher extended = EXTENDED.matcher(inner);
        return switch (extended.matches() ? Names.fold(extended.group(2)) : "") {
            case "csv", "tsv", "psv" -> Claim.TEXT;
            case "txt" -> Claim.MAYBE_TEXT;
            case "parq" -> compressed ? Claim.NONE : Claim.PARQUET;
            case "pq" -> compressed ? Claim.NONE : Claim.MAYBE_PARQUET;
            case "" -> compressed ? Claim.MAYBE_TEXT : Claim.MAYBE_PARQUET;
            default -> Claim.NONE;
        };
    }

    /** Returns a name without its last extension, and without that of a compression after it. */
    static String laterStem(String name) {
        String inner = uncompressed(name);
        Matcher extended = EXTENDED.matcher(inner);
        return extended.matches() ? extended.group(1) : inner;
    }

    static boolean isCompressed(String name) {
        return COMPRESSED.matcher(name).matches();
    }

    private static String uncompressed(String name) {
        Matcher compressed = COMPRESSED.matcher(name);
        return compressed.matches() ? compressed.group(1) : name;
    }

    static boolean isPartition(String folder) {
        return folder.indexOf('=') > 0;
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
