package dev.leastwise.driver.catalog;

import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Fields;
import dev.leastwise.driver.format.csv.sniff.CsvLayout;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import dev.leastwise.driver.format.csv.sniff.FolderHints;
import dev.leastwise.driver.format.csv.text.Dialect;
import dev.leastwise.driver.type.SqlType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Makes the CSV files of a folder agree on which of them start with names, and on the names of those that do not. A
 * file that was split has its header in the first part alone, and a first row of text may pass for one in any part.
 */
final class HeaderAgreement {
    /** Spark puts the id of a job into the name of each of its files, which are all written alike. */
    private static final Pattern SPARK_JOB = Pattern.compile("part-\\d+-([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})");

    private final List<CsvPart> files;
    private final Work work;
    private final Map<Integer, Part> changes = new HashMap<>();

    /** How many files have each header. */
    private final Map<List<String>, Integer> headers = new HashMap<>();

    private HeaderAgreement(List<CsvPart> files, Work work) {
        this.files = files;
        this.work = work;
        for (CsvPart file : files) {
            if (file.layout().hasHeader()) {
                headers.merge(file.names(), 1, Integer::sum);
            }
        }
    }

    /** Returns the files that must be opened again for the first rule that has any, by their place. */
    static Map<Integer, Part> changes(List<CsvPart> files, Work work) {
        HeaderAgreement agreement = new HeaderAgreement(files, work);
        List<Runnable> rules = List.of(
                agreement::recogniseHeaders, agreement::alignJobs, agreement::doubtLoneHeaders, agreement::lendNames);
        for (int i = 0; i < rules.size() && agreement.changes.isEmpty(); i++) {
            rules.get(i).run();
        }
        return agreement.changes;
    }

    /** A first row is a header if another file has it as one. */
    private void recogniseHeaders() {
        for (CsvPart file : files) {
            if (!file.layout().hasHeader()
                    && isGuessed(file)
                    && headers.containsKey(file.layout().firstRow())) {
                change(file, file.overridden(CsvOptions.HEADER, "true"));
            }
        }
    }

    /** The files of one job have the same header or none, and the same escape. */
    private void alignJobs() {
        Map<String, List<CsvPart>> jobs = new HashMap<>();
        for (CsvPart file : files) {
            Matcher job = SPARK_JOB.matcher(file.part().path());
            if (job.find()) {
                jobs.computeIfAbsent(job.group(1), unused -> new ArrayList<>()).add(file);
            }
        }
        for (List<CsvPart> job : jobs.values()) {
            boolean escaped =
                    job.stream().anyMatch(file -> file.layout().dialect().escape() != Dialect.NONE);
            for (CsvPart file : job) {
                if (file.layout().hasHeader() && isGuessed(file) && 2 * sharers(file) <= job.size()) {
                    change(file, file.overridden(CsvOptions.HEADER, "false"));
                } else if (escaped
                        && file.layout().dialect().escape() == Dialect.NONE
                        && !file.options().has(CsvOptions.ESCAPE)) {
                    change(file, file.overridden(CsvOptions.ESCAPE, CsvOptions.IN_QUOTES));
                }
            }
        }
    }

    /** A later file whose first row is like no other header, above the same kinds of columns, may have none. */
    private void doubtLoneHeaders() {
        CsvPart first = files.get(0);
        Set<String> known = new HashSet<>();
        for (CsvPart file : files) {
            if (file.index() == first.index() || file.layout().header() == CsvLayout.Header.CERTAIN) {
                file.names().forEach(name -> known.add(Names.fold(name)));
            }
        }
        for (CsvPart file : files.subList(1, files.size())) {
            if (file.layout().header() != CsvLayout.Header.ASSUMED
                    || sharers(file) > 1
                    || !file.options().hints().doubt().isEmpty()
                    || !fitsNames(file, first)
                    || !fitsTypes(file, first)
                    || file.names().stream().anyMatch(name -> !isNumbered(name) && known.contains(Names.fold(name)))) {
                continue;
            }
            String other = first.part().path();
            if (series(file).equals(series(first))
                    || !first.layout().hasHeader()
                    || isCapitalised(file) != isCapitalised(first)) {
                change(
                        file,
                        file.overridden(CsvOptions.HEADER, "false"),
                        List.of(),
                        "read as data, as it is unlike the names of " + other
                                + ". Set header to true if each file has names, or to false if none has.");
            } else {
                change(
                        file,
                        file.options(),
                        List.of(),
                        "read as column names, though " + other
                                + " has others. Set header to true if each file has names, or to false if none has.");
            }
        }
    }

    /** A file without a header takes the nearest one before it. Failing that, its columns are numbered as the widest's. */
    private void lendNames() {
        CsvPart lender = files.stream()
                .filter(file -> file.layout().hasHeader())
                .findFirst()
                .orElse(null);
        int widest = files.stream()
                .filter(file -> !file.layout().hasHeader())
                .mapToInt(file -> file.names().size())
                .max()
                .orElse(0);
        List<String> numbered = Fields.distinctNames(Collections.nCopies(widest, ""));
        for (CsvPart file : files) {
            if (file.layout().hasHeader()) {
                lender = file;
                continue;
            } else if (!file.options().hints().names().isEmpty()) {
                continue;
            }
            List<String> own = numbered.subList(0, file.names().size());
            if (lender == null) {
                if (!own.equals(file.names())) {
                    change(file, file.options(), own, "");
                }
            } else if (!fitsNames(file, lender)) {
                change(
                        file,
                        file.options(),
                        own,
                        "the file has no header, and not the columns of "
                                + lender.part().path()
                                + ", so its columns were numbered. Give it a header, or set header=true if it has one.");
            } else {
                boolean sure = lender.layout().header() == CsvLayout.Header.CERTAIN && fitsTypes(file, lender);
                change(
                        file,
                        file.options(),
                        lender.names(),
                        sure
                                ? ""
                                : "the file has no header, and took the names of "
                                        + lender.part().path()
                                        + ". Set header to true if each file has names, or to false if none has.");
            }
        }
    }

    private static boolean isGuessed(CsvPart file) {
        return !file.options().has(CsvOptions.HEADER);
    }

    private int sharers(CsvPart file) {
        return headers.getOrDefault(file.names(), 0);
    }

    /** Last columns that are empty throughout a file do not count among its names. */
    private static boolean fitsNames(CsvPart file, CsvPart other) {
        int width = other.names().size();
        return file.names().size() <= width && width <= file.layout().fields();
    }

    /** Returns false if a file has words where the other has numbers or dates. */
    private boolean fitsTypes(CsvPart file, CsvPart other) {
        List<Field> own = file.part().table().fields(work);
        List<Field> others = other.part().table().fields(work);
        for (int column = 0; column < own.size(); column++) {
            if (isText(own.get(column))
                    && !isText(others.get(column))
                    && !isNumbered(file.layout().firstRow().get(column))) {
                return false;
            }
        }
        return true;
    }

    private static boolean isText(Field field) {
        return field.type().kind() == SqlType.Kind.VARCHAR;
    }

    /** Returns whether a name stands for a blank cell. */
    private static boolean isNumbered(String name) {
        return name.matches("column\\d+");
    }

    private static boolean isCapitalised(CsvPart file) {
        return file.names().stream().anyMatch(name -> Character.isUpperCase(name.charAt(0)));
    }

    /** Returns a file's path without the digits, or the two letters from split, that count the parts. */
    private static String series(CsvPart file) {
        return file.part().path().replaceAll("\\d+|(?<=[-_x])[a-z]{2}(?=\\.|$)", "");
    }

    private void change(CsvPart file, CsvOptions options) {
        changes.put(file.index(), file.reopened(options));
    }

    /** Keeps an earlier doubt, which is the cause of any later one. */
    private void change(CsvPart file, CsvOptions options, List<String> names, String doubt) {
        FolderHints hints = options.hints();
        change(
                file,
                options.with(new FolderHints(names, hints.marks(), hints.doubt().isEmpty() ? doubt : hints.doubt())));
    }
}
