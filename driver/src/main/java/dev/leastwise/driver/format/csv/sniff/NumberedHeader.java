package dev.leastwise.driver.format.csv.sniff;

import dev.leastwise.driver.format.csv.text.Ascii;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells a header of numbers, such as years, minutes or wavelengths, from a row of data. */
final class NumberedHeader {
    /** How many steps of the header the values below must be away to be of another kind. */
    private static final int FAR = 8;

    private final SampleRow row;
    private final List<SampleRow> body;
    private final CellShape.Judge judge;

    /** Those in which the row has a value. */
    private final List<Integer> columns = new ArrayList<>();

    private final double[] own;

    NumberedHeader(SampleRow row, List<SampleRow> body, CellShape.Judge judge) {
        this.row = row;
        this.body = body;
        this.judge = judge;
        for (int column = 0; column < row.size(); column++) {
            if (judge.of(row.cell(column)).isValue()) {
                columns.add(column);
            }
        }
        this.own = numbers(row);
    }

    /** Returns null if the row's values are no reason to take it for names. {@code named} if its other cells are one. */
    HeaderSniffer.@Nullable Verdict verdict(boolean named) {
        if (own.length < 2 || !isMonotone(own)) {
            return null;
        } else if (areYears()) {
            return HeaderSniffer.Verdict.NAMES;
        } else if (body.isEmpty()) {
            return null;
        } else if (arePositions()) {
            return HeaderSniffer.Verdict.DOUBTFUL_NAMES;
        }
        List<double[]> below = new ArrayList<>();
        for (SampleRow other : body) {
            below.add(numbers(other));
        }
        boolean labelled = columns.get(0) > 0;
        int count = own.length;
        boolean counts = step() == 1 && (own[0] == 0 || own[0] == 1);
        if (count < (labelled || countsFromZero() ? 2 : 5) || recurs(below)) {
            return null;
        }
        boolean overFractions = Arrays.stream(own).allMatch(NumberedHeader::isWhole)
                && share(below, (place, value) -> !isWhole(value)) >= 0.75;
        boolean far = share(below, (place, value) -> Math.abs(value - own[place]) > FAR * Math.abs(step())) >= 0.9;
        if (count == 2 || !isEven(own)) {
            boolean unlike = (overFractions && body.size() > 2) || (far && count > 3 && doubles());
            return unlike && labelled && (count > 3 || (count == 2 && counts))
                    ? HeaderSniffer.Verdict.DOUBTFUL_NAMES
                    : null;
        } else if (overFractions) {
            return labelled && count > 3 ? HeaderSniffer.Verdict.NAMES : HeaderSniffer.Verdict.DOUBTFUL_NAMES;
        }
        boolean tooLongForChance = count >= (labelled && counts ? 5 : 8)
                && share(below, (place, value) -> (value - own[0]) * (value - own[count - 1]) > 0) > 0.25;
        return named || (far && (step() == 1 || count > 3)) || tooLongForChance
                ? HeaderSniffer.Verdict.DOUBTFUL_NAMES
                : null;
    }

    /** Returns whether the values are years not far apart, above columns that do not hold years. */
    private boolean areYears() {
        for (int place = 0; place < own.length; place++) {
            int column = columns.get(place);
            int yearsBelow = 0;
            for (SampleRow below : body) {
                yearsBelow += isYear(below.cell(column)) ? 1 : 0;
            }
            if (!isYear(row.cell(column))
                    || 2 * yearsBelow > body.size()
                    || (place > 0 && Math.abs(own[place] - own[place - 1]) > 25)) {
                return false;
            }
        }
        return true;
    }

    private static boolean isYear(String cell) {
        return cell.length() == 4
                && cell.chars().allMatch(Ascii::isDigit)
                && cell.compareTo("1800") >= 0
                && cell.compareTo("2200") <= 0;
    }

    /** Returns whether they are the 0, 1, 2 that pandas gives unnamed columns, beside its index or above some text. */
    private boolean arePositions() {
        if (!countsFromZero()) {
            return false;
        } else if (own.length == row.used() - 1) {
            return row.cell(0).isEmpty() && body.get(0).cell(0).equals("0");
        }
        for (int column = 0; own.length == row.used() && column < own.length; column++) {
            int place = column;
            if (judge.of(body, column) == CellShape.TEXT
                    && body.stream().noneMatch(below -> judge.of(below.cell(place)) == CellShape.NUMBER)) {
                return true;
            }
        }
        return false;
    }

    /** Returns whether a row below is nearly the same, or many go in the same steps. */
    private boolean recurs(List<double[]> below) {
        int alike = 0;
        for (double[] other : below) {
            if (share(List.of(other), (place, value) -> 2 * Math.abs(value - own[place]) < Math.abs(step())) >= 0.75) {
                return true;
            }
            alike += isEven(other) && isSame(other[1] - other[0], step()) ? 1 : 0;
        }
        return 4 * alike > below.size();
    }

    private interface CellTest {
        boolean holds(int place, double value);
    }

    /** Returns the share of the numbers in some rows that pass a test. */
    private static double share(List<double[]> rows, CellTest test) {
        int numbers = 0;
        int passed = 0;
        for (double[] values : rows) {
            for (int place = 0; place < values.length; place++) {
                if (!Double.isNaN(values[place])) {
                    numbers++;
                    passed += test.holds(place, values[place]) ? 1 : 0;
                }
            }
        }
        return (double) passed / Math.max(1, numbers);
    }

    private double[] numbers(SampleRow of) {
        double[] numbers = new double[columns.size()];
        for (int place = 0; place < numbers.length; place++) {
            numbers[place] = judge.number(of.cell(columns.get(place)));
        }
        return numbers;
    }

    private double step() {
        return own[1] - own[0];
    }

    private boolean countsFromZero() {
        return own[0] == 0 && step() == 1 && isEven(own);
    }

    private boolean doubles() {
        return IntStream.range(1, own.length).allMatch(place -> own[place] == 2 * own[place - 1]);
    }

    private static boolean isMonotone(double[] values) {
        boolean monotone = true;
        for (int i = 1; i < values.length; i++) {
            monotone &= (values[i] - values[i - 1]) * (values[1] - values[0]) > 0;
        }
        return monotone;
    }

    private static boolean isEven(double[] values) {
        boolean even = true;
        for (int i = 2; i < values.length; i++) {
            even &= isSame(values[i] - values[i - 1], values[1] - values[0]);
        }
        return even;
    }

    private static boolean isSame(double step, double other) {
        return Math.abs(step - other) <= 1e-6 * Math.abs(other);
    }

    private static boolean isWhole(double value) {
        return value == Math.rint(value);
    }
}
