package dev.leastwise.driver.execution.ranked;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.execution.cursor.Positions;
import dev.leastwise.driver.expr.Cells;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.driver.plan.Wanted;
import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Operator;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.parallel.Parallel;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a predicate holds along ascending values: those of a score, or row numbers. A predicate made of
 * comparisons with constants can change only where a value passes one of them, so it costs a few binary searches.
 */
public final class ThresholdSearch {
    private final Expr variable;
    private final Cell value;
    private final Consumer<BigInteger> moveTo;

    /**
     * Prepares to search the values of {@code variable}.
     *
     * @param moveTo makes {@code value} give the value at an index
     */
    public ThresholdSearch(Expr variable, Cell value, Consumer<BigInteger> moveTo) {
        this.variable = variable;
        this.value = value;
        this.moveTo = moveTo;
    }

    /** Returns whether {@code predicate} only compares {@code variable}, or a rising function or the rank of it, with constants. */
    public static boolean canSearch(Expr predicate, Expr variable) {
        return collectThresholds(predicate, variable, new ArrayList<>());
    }

    /**
     * Returns the indexes up to {@code size} at which a searchable predicate starts and stops being true, in pairs.
     * Returns null if it cannot be evaluated for some value, which may be one that no row has.
     */
    public @Nullable List<BigInteger> search(Expr predicate, BigInteger size) {
        return Failure.unlessAValueFails(() -> bounds(predicate, size, false));
    }

    /** The same, where a far value is dear to reach, and for a predicate that cannot fail. */
    public List<BigInteger> searchFromStart(Expr predicate, BigInteger size) {
        return bounds(predicate, size, true);
    }

    private List<BigInteger> bounds(Expr predicate, BigInteger size, boolean fromStart) {
        List<Expr.Compare> thresholds = new ArrayList<>();
        collectThresholds(predicate, variable, thresholds);
        Set<BigInteger> cuts = new TreeSet<>(List.of(BigInteger.ZERO));
        for (Expr.Compare threshold : thresholds) {
            Cell rising = compile(threshold);
            cuts.add(
                    fromStart
                            ? Positions.countWhile(index -> index.compareTo(size) < 0 && !holdsAt(rising, index))
                            : firstTrue(rising, size));
        }
        cuts.add(size);
        Cell test = compile(predicate);
        List<BigInteger> bounds = new ArrayList<>();
        for (BigInteger cut : cuts) {
            if ((cut.compareTo(size) < 0 && holdsAt(test, cut)) == (bounds.size() % 2 == 0)) {
                bounds.add(cut);
            }
        }
        return bounds;
    }

    /**
     * Returns the codes of a score for which {@code predicate}, any function of it, is true. Returns null if it cannot
     * be evaluated for some code, which may be one that no answer has, or if the code does not decide it.
     */
    static @Nullable Ranges ofScore(Expr predicate, Expr score, CodeValues values, Budget budget) {
        if (!values.determine(predicate, score)) {
            return null;
        }
        int[] code = {0};
        ThresholdSearch cuts =
                new ThresholdSearch(score, values.cell(score.type(), code, 0), index -> code[0] = index.intValue());
        Cell test = cuts.compile(predicate);
        return Failure.unlessAValueFails(() -> {
            Ranges ranges = canSearch(predicate, score)
                    ? Ranges.of(cuts.bounds(predicate, BigInteger.valueOf(values.size()), false).stream()
                            .mapToInt(BigInteger::intValue)
                            .toArray())
                    : testEach(test, code, values.size(), budget);
            code[0] = Atom.NULL;
            return isTrue(test) ? ranges.union(Ranges.ONLY_NULL) : ranges;
        });
    }

    private static Ranges testEach(Cell test, int[] code, int size, Budget budget) {
        IntStream.Builder bounds = IntStream.builder();
        boolean inside = false;
        for (int i = 0; i <= size; i++) {
            if (i % Parallel.CHUNK == 0) {
                budget.checkpoint();
            }
            code[0] = i;
            if ((i < size && isTrue(test)) != inside) {
                inside = !inside;
                bounds.add(i);
            }
        }
        return Ranges.of(bounds.build().toArray());
    }

    private static boolean collectThresholds(Expr predicate, Expr variable, List<Expr.Compare> thresholds) {
        if (predicate instanceof Expr.Compare compare) {
            return addThresholds(compare.left(), List.of(compare.right()), variable, thresholds)
                    || addThresholds(compare.right(), List.of(compare.left()), variable, thresholds);
        }
        if (predicate instanceof Expr.In in) {
            return addThresholds(in.operand(), in.candidates(), variable, thresholds);
        }
        if (predicate instanceof Expr.IsNull isNull) {
            return addThresholds(isNull.operand(), List.of(), variable, thresholds);
        }
        if (predicate instanceof Expr.And || predicate instanceof Expr.Or || predicate instanceof Expr.Not) {
            for (Expr operand : predicate.operands()) {
                if (!collectThresholds(operand, variable, thresholds)) {
                    return false;
                }
            }
            return true;
        }
        return predicate instanceof Expr.Literal;
    }

    private static boolean addThresholds(
            Expr side, List<Expr> constants, Expr variable, List<Expr.Compare> thresholds) {
        Wanted.Rank rank = side instanceof Expr.Mapped mapped
                        && mapped.operands().size() == 1
                        && mapped.wanted() instanceof Wanted.Rank own
                ? own
                : null;
        boolean falls = rank != null && rank.descending();
        Expr inner = rank == null ? side : side.operands().get(0);
        while (inner != null && !inner.equals(variable)) {
            inner = Terms.risingOperand(inner);
        }
        if (inner == null || !constants.stream().allMatch(Terms::isConstant)) {
            return false;
        }
        for (Expr constant : constants) {
            thresholds.add(
                    new Expr.Compare(falls ? Operator.LESS_OR_EQUAL : Operator.GREATER_OR_EQUAL, side, constant));
            thresholds.add(new Expr.Compare(falls ? Operator.LESS : Operator.GREATER, side, constant));
        }
        return true;
    }

    private BigInteger firstTrue(Cell rising, BigInteger size) {
        BigInteger low = BigInteger.ZERO;
        BigInteger high = size;
        while (low.compareTo(high) < 0) {
            BigInteger middle = low.add(high).shiftRight(1);
            if (holdsAt(rising, middle)) {
                high = middle;
            } else {
                low = middle.add(BigInteger.ONE);
            }
        }
        return low;
    }

    private Cell compile(Expr expr) {
        return Cells.compile(expr, part -> part.equals(variable) ? value : null);
    }

    private boolean holdsAt(Cell test, BigInteger index) {
        moveTo.accept(index);
        return isTrue(test);
    }

    private static boolean isTrue(Cell test) {
        return test.evaluate() && test.whole != 0;
    }
}
