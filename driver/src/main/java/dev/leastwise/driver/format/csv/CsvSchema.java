package dev.leastwise.driver.format.csv;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.csv.sniff.CsvLayout;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import dev.leastwise.driver.format.csv.text.ChunkDamage;
import dev.leastwise.driver.format.csv.value.CellForm;
import dev.leastwise.driver.format.csv.value.ColumnReading;
import dev.leastwise.driver.format.csv.value.TypeEvidence;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What is known of a file's columns. It only ever learns, and any thread may use it. */
final class CsvSchema {
    private final CsvLayout layout;
    private final Notices notices;
    private final List<TypeRules> rules = new ArrayList<>();
    private final List<String> unknownNames = new ArrayList<>();

    /** Each element is replaced, never changed, since readers hold on to it. */
    private final List<TypeEvidence> evidence = new ArrayList<>();

    private final List<TypeRules.Choice> choices = new ArrayList<>();
    private final BitSet settled = new BitSet();

    /** Whether a rival of the layout's dialect may yet take its place. */
    private volatile boolean doubting;

    CsvSchema(CsvLayout layout, CsvOptions options, Notices notices, boolean doubting, @Nullable CellForm fileMark) {
        this.notices = notices;
        this.doubting = doubting && !layout.rivals().isEmpty();
        this.layout = layout;
        Map<String, SqlType> types = options.types();
        for (String name : layout.names()) {
            SqlType forced = types.remove(Names.fold(name));
            TypeRules own =
                    new TypeRules(name, forced, options, layout.dialect().delimiter(), fileMark);
            TypeEvidence none = forced != null && forced.kind() == SqlType.Kind.VARCHAR
                    ? TypeEvidence.ofText()
                    : TypeEvidence.none();
            rules.add(own);
            evidence.add(none);
            choices.add(own.choose(none));
        }
        unknownNames.addAll(types.keySet());
    }

    CsvLayout layout() {
        return layout;
    }

    Notices notices() {
        return notices;
    }

    boolean isDoubting() {
        return doubting;
    }

    void stopDoubting() {
        doubting = false;
    }

    /** Values are made only if there is an {@code owner} to reserve them in. */
    CsvPass pass(List<WantedColumn> wanted, @Nullable Budget owner, Work work) {
        return new CsvPass(layout, wanted, notices, doubting, owner, work);
    }

    synchronized List<Field> fields() {
        List<Field> fields = new ArrayList<>();
        for (int column = 0; column < choices.size(); column++) {
            TypeRules.Choice choice = choices.get(column);
            fields.add(new Field(layout.names().get(column), choice.reading().type(), choice.note()));
        }
        return List.copyOf(fields);
    }

    synchronized List<WantedColumn> want(int... columns) {
        List<WantedColumn> wanted = new ArrayList<>();
        for (int column : columns) {
            wanted.add(new WantedColumn(
                    column, layout.names().get(column), rules.get(column), reading(column), evidence.get(column)));
        }
        return wanted;
    }

    /** Returns the columns whose type may still change. */
    synchronized List<WantedColumn> unsettled() {
        List<WantedColumn> wanted = new ArrayList<>();
        for (int column = 0; column < evidence.size(); column++) {
            if (!settled.get(column) && !evidence.get(column).provesText()) {
                wanted.addAll(want(column));
            }
        }
        return wanted;
    }

    /** Returns those of some columns that are text only because no value has been seen in them yet. */
    synchronized List<WantedColumn> blank(int[] columns) {
        List<WantedColumn> wanted = new ArrayList<>();
        for (int column : columns) {
            if (!settled.get(column)
                    && evidence.get(column).isBlank()
                    && rules.get(column).forced() == null) {
                wanted.addAll(want(column));
            }
        }
        return wanted;
    }

    synchronized CsvFacts facts() {
        Map<String, CellForm> proven = new HashMap<>();
        Map<String, CsvFacts.OpenMark> open = new HashMap<>();
        for (int column = 0; column < choices.size(); column++) {
            String name = Names.fold(layout.names().get(column));
            CellForm mark = evidence.get(column).provenMark();
            if (mark != null) {
                proven.put(name, mark);
            } else if (rules.get(column).guessesMark(evidence.get(column))) {
                open.put(
                        name,
                        new CsvFacts.OpenMark(
                                reading(column).form(),
                                !choices.get(column).doubt().isEmpty()));
            }
        }
        return new CsvFacts(layout, proven, open);
    }

    synchronized ColumnReading reading(int column) {
        return choices.get(column).reading();
    }

    /** Adds evidence on some columns; {@code whole} if it covers every row. */
    synchronized void learn(List<WantedColumn> columns, List<TypeEvidence> seen, boolean whole) {
        for (int place = 0; place < columns.size(); place++) {
            WantedColumn wanted = columns.get(place);
            int column = wanted.column();
            TypeEvidence merged = evidence.get(column).copy();
            merged.merge(seen.get(place));
            TypeRules.Choice choice = rules.get(column).choose(merged);
            if (!choice.fits()) {
                throw new Failure(
                        SqlState.BAD_CONVERSION, about(column) + "has a value that " + CsvChunkReader.misfit(wanted));
            }
            evidence.set(column, merged);
            choices.set(column, choice);
            settled.set(column, whole || settled.get(column));
        }
    }

    synchronized List<String> doubts() {
        List<String> doubts = new ArrayList<>();
        for (int column = 0; column < choices.size() && doubts.size() <= Notices.SHOWN; column++) {
            if (!choices.get(column).doubt().isEmpty()) {
                doubts.add(
                        doubts.size() < Notices.SHOWN
                                ? about(column) + choices.get(column).doubt()
                                : layout.file().name() + ": warnings on further columns are left out.");
            }
        }
        for (String name : unknownNames) {
            doubts.add(layout.file().name() + ": types names " + ChunkDamage.excerpt(name)
                    + ", which is not a column here." + Names.suggestion(name, layout.names()));
        }
        return doubts;
    }

    /** Returns the guesses that follow from the columns' values. A key is left out where no column needs it. */
    synchronized Map<String, String> guesses() {
        Set<String> marks = new TreeSet<>();
        Set<String> orders = new TreeSet<>();
        for (int column = 0; column < choices.size(); column++) {
            ColumnReading reading = reading(column);
            TypeEvidence.Numbers numbers = evidence.get(column).numbers(reading.form());
            if (reading.type().isNumber() && (numbers.marked || numbers.grouped)) {
                marks.add(reading.form() == CellForm.DECIMAL_COMMA ? "comma" : "point");
            } else if (!reading.isText() && evidence.get(column).saw(TypeEvidence.ORDERED_DATE)) {
                orders.add(reading.form().order().name());
            }
        }
        Map<String, String> guesses = new LinkedHashMap<>();
        if (!marks.isEmpty()) {
            guesses.put(CsvOptions.DECIMAL_SEPARATOR, String.join(" or ", marks));
        }
        if (!orders.isEmpty()) {
            guesses.put(CsvOptions.DATE_ORDER, String.join(" or ", orders));
        }
        return guesses;
    }

    private String about(int column) {
        return layout.file().name() + ": column "
                + ChunkDamage.excerpt(layout.names().get(column)) + " ";
    }
}
