package dev.leastwise.driver.format.csv.sniff;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.format.csv.text.Ascii;
import dev.leastwise.driver.format.csv.text.CharsetNames;
import dev.leastwise.driver.format.csv.text.ChunkDamage;
import dev.leastwise.driver.format.csv.text.Dialect;
import dev.leastwise.driver.format.csv.value.CellForm;
import dev.leastwise.driver.format.csv.value.DateOrder;
import dev.leastwise.driver.format.csv.value.MissingValues;
import dev.leastwise.driver.type.SqlType;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The user's overrides of what the reader would guess, and what a folder adds to them. Equal if they say the same. */
public record CsvOptions(Map<String, String> values, FolderHints hints) {
    public static final CsvOptions NONE = new CsvOptions(Map.of(), FolderHints.NONE);

    /** The value of {@link #ESCAPE} for a backslash that counts only inside quotes. */
    public static final String IN_QUOTES = "quoted";

    public static final String DELIMITER = "delimiter";
    public static final String QUOTE = "quote";
    public static final String ESCAPE = "escape";
    public static final String COMMENT = "comment";
    public static final String TRIM = "trim";
    public static final String ENCODING = "encoding";
    public static final String HEADER = "header";
    public static final String SKIP_ROWS = "skipRows";
    public static final String UNIT_ROWS = "unitRows";
    public static final String DECIMAL_SEPARATOR = "decimalSeparator";
    public static final String DATE_ORDER = "dateOrder";
    static final String NULL_VALUES = "nullValues";
    static final String TYPES = "types";

    /** Returns each key with one sentence on what it takes. */
    public static Map<String, String> keys() {
        Map<String, String> keys = new LinkedHashMap<>();
        keys.put(
                DELIMITER,
                "What separates CSV fields: one character, or comma, semicolon, tab, pipe, space, whitespace or none.");
        keys.put(QUOTE, "What encloses a CSV field: one character, or none.");
        keys.put(
                ESCAPE,
                "What makes plain text of a CSV quote or delimiter: one character, backslash, quoted (a backslash, inside quotes only) or none.");
        keys.put(COMMENT, "What starts a CSV line that is not read: one character, hash or none.");
        keys.put(TRIM, "Whether spaces around CSV fields are dropped: true or false.");
        keys.put(ENCODING, "The charset of CSV files that have no byte-order mark, such as UTF-8 or windows-1250.");
        keys.put(HEADER, "Whether a CSV table starts with a row of names: true or false.");
        keys.put(SKIP_ROWS, "The number of lines above a CSV table: 0 or more.");
        keys.put(UNIT_ROWS, "The number of rows, such as units, between a CSV header and its data: 0 to 99.");
        keys.put(DECIMAL_SEPARATOR, "The decimal mark in CSV numbers: point or comma.");
        keys.put(DATE_ORDER, "The order in CSV dates such as 01/02/03: DMY, MDY or YMD.");
        keys.put(NULL_VALUES, "The CSV cells that mean NULL besides empty ones, separated by commas, such as NA,-999.");
        keys.put(TYPES, "The types of CSV columns, such as zip:VARCHAR,price:DECIMAL(9,2).");
        return Collections.unmodifiableMap(keys);
    }

    /** Checks keys and values, and fails with a message that names the bad one. */
    public static CsvOptions parse(Map<String, String> values) {
        Map<String, String> canonical = new HashMap<>();
        for (Map.Entry<String, String> entry : new TreeMap<>(values).entrySet()) {
            canonical.put(entry.getKey(), canonical(entry.getKey(), entry.getValue()));
        }
        return checked(canonical, FolderHints.NONE);
    }

    /** Returns these options with {@code overrides} on top. */
    public CsvOptions with(CsvOptions overrides) {
        Map<String, String> merged = new HashMap<>(values);
        merged.putAll(overrides.values);
        return checked(merged, hints);
    }

    public CsvOptions with(FolderHints other) {
        return new CsvOptions(values, other);
    }

    public boolean has(String key) {
        return values.containsKey(key);
    }

    private static CsvOptions checked(Map<String, String> values, FolderHints hints) {
        CsvOptions options = new CsvOptions(Map.copyOf(values), hints);
        Dialect dialect = options.dialect(Objects.requireNonNullElse(options.delimiter(), Dialect.NONE), false);
        refuseClash(dialect.separates(dialect.quote()), DELIMITER, QUOTE, dialect.quote());
        refuseClash(dialect.separates(dialect.escape()), DELIMITER, ESCAPE, dialect.escape());
        refuseClash(dialect.comment() == dialect.quote(), QUOTE, COMMENT, dialect.comment());
        refuseClash(dialect.separates(dialect.comment()), DELIMITER, COMMENT, dialect.comment());
        return options;
    }

    private static void refuseClash(boolean same, String key, String otherKey, int character) {
        if (same && character != Dialect.NONE) {
            throw new Failure(
                    SqlState.BAD_ARGUMENT, key + " and " + otherKey + " are the same character. Change one of them.");
        }
    }

    private static String canonical(String key, String value) {
        String word = Names.fold(value.strip());
        String canonical = switch (key) {
            case DELIMITER -> word.equals("whitespace") ? word : character(value);
            case QUOTE, COMMENT -> value.isBlank() || word.equals("space") ? null : character(value);
            case ESCAPE ->
                word.equals(IN_QUOTES) ? word : value.isBlank() || word.equals("space") ? null : character(value);
            case UNIT_ROWS -> word.matches("[0-9]{1,2}") ? Integer.valueOf(word).toString() : null;
            case TRIM, HEADER -> word.equals("true") || word.equals("false") ? word : null;
            case ENCODING -> charsetName(value.strip());
            case SKIP_ROWS -> word.matches("[0-9]{1,9}") ? Integer.valueOf(word).toString() : null;
            case DECIMAL_SEPARATOR ->
                word.equals(".") || word.equals("point")
                        ? "point"
                        : word.equals(",") || word.equals("comma") ? "comma" : null;
            case DATE_ORDER -> List.of("dmy", "mdy", "ymd").contains(word) ? word.toUpperCase(Locale.ROOT) : null;
            case NULL_VALUES -> value;
            case TYPES -> TypeList.canonical(value);
            default ->
                throw new Failure(
                        SqlState.BAD_ARGUMENT,
                        "There is no CSV setting " + key + "." + Names.suggestion(key, keys().keySet()));
        };
        if (canonical == null) {
            throw new Failure(
                    SqlState.BAD_ARGUMENT, key + " cannot be " + ChunkDamage.excerpt(value) + ". " + keys().get(key));
        }
        return canonical;
    }

    private static @Nullable String character(String value) {
        String spelled = value.length() == 1 ? value : Names.fold(value.strip());
        return switch (spelled) {
            case "comma" -> ",";
            case "semicolon" -> ";";
            case "pipe" -> "|";
            case "tab", "\\t" -> "\t";
            case "space" -> " ";
            // Java's own properties files double a backslash, and so do people who know them.
            case "backslash", "\\\\" -> "\\";
            case "hash" -> "#";
            case "none" -> spelled;
            default -> spelled.length() == 1 && canSeparate(spelled.charAt(0)) ? spelled : null;
        };
    }

    /** Returns whether a character may be a delimiter or a quote. */
    static boolean canSeparate(int c) {
        return c > 0 && c < 0x80 && !Ascii.isLineEnd(c) && !Ascii.isLetter(c) && !Ascii.isDigit(c);
    }

    private static @Nullable String charsetName(String name) {
        Charset charset = CharsetNames.find(name);
        return charset == null ? null : charset.name();
    }

    @Nullable
    Integer delimiter() {
        String value = values.get(DELIMITER);
        return value == null ? null : Integer.valueOf(code(value));
    }

    int quote() {
        return code(values.getOrDefault(QUOTE, "\""));
    }

    /** Returns the dialect with the marks that are given, or else the usual ones. */
    Dialect dialect(int delimiter, boolean trim) {
        String given = values.getOrDefault(ESCAPE, "none");
        int escape = given.equals(IN_QUOTES) ? '\\' : code(given);
        // To escape a quote with a quote is to double it, which every dialect allows.
        escape = escape == quote() ? Dialect.NONE : escape;
        boolean everywhere = escape != Dialect.NONE && !given.equals(IN_QUOTES);
        return new Dialect(delimiter, quote(), trim, escape, everywhere, code(values.getOrDefault(COMMENT, "none")));
    }

    private static int code(String character) {
        return character.length() == 1
                ? character.charAt(0)
                : character.equals("whitespace") ? Dialect.WHITESPACE : Dialect.NONE;
    }

    @Nullable
    Boolean trim() {
        return flag(TRIM);
    }

    @Nullable
    Boolean header() {
        return flag(HEADER);
    }

    private @Nullable Boolean flag(String key) {
        String value = values.get(key);
        return value == null ? null : Boolean.valueOf(value);
    }

    @Nullable
    Charset encoding() {
        String value = values.get(ENCODING);
        return value == null ? null : Charset.forName(value);
    }

    @Nullable
    Integer skipRows() {
        return count(SKIP_ROWS);
    }

    @Nullable
    Integer unitRows() {
        return count(UNIT_ROWS);
    }

    private @Nullable Integer count(String key) {
        String value = values.get(key);
        return value == null ? null : Integer.valueOf(value);
    }

    public @Nullable CellForm decimalMark() {
        String value = values.get(DECIMAL_SEPARATOR);
        return value == null ? null : value.equals("comma") ? CellForm.DECIMAL_COMMA : CellForm.DECIMAL_POINT;
    }

    public @Nullable DateOrder dateOrder() {
        String value = values.get(DATE_ORDER);
        return value == null ? null : DateOrder.valueOf(value);
    }

    MissingValues missing() {
        String value = values.get(NULL_VALUES);
        return value == null
                ? MissingValues.DEFAULT
                : MissingValues.only(
                        Arrays.stream(value.split(",", -1)).map(String::strip).toList());
    }

    /** Returns a new map from folded column names to the types that they are given. */
    public Map<String, SqlType> types() {
        return TypeList.parse(values.getOrDefault(TYPES, ""));
    }
}
