package dev.leastwise.driver.plan;

import dev.leastwise.driver.type.SqlType;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Recognises the expressions that the engine can work on. A term is an expression over one table. */
public final class Terms {
    private static final Set<String> ROUNDINGS = Set.of("floor", "ceil", "ceiling", "round", "trunc", "truncate");

    /** The functions that leap at zero. */
    private static final Set<String> POLES = Set.of("/", "//", "^", "atan2", "cot");

    private static final int NONE = -1;
    private static final int SEVERAL = -2;

    private Terms() {}

    public static boolean isConstant(Expr expr) {
        return soleSource(expr, NONE) == NONE;
    }

    public static boolean isTerm(Expr expr) {
        return soleSource(expr, NONE) >= 0;
    }

    /** Returns the one source among those of an expression and one that was found before. Planning asks this very often. */
    private static int soleSource(Expr expr, int found) {
        if (expr instanceof Expr.ColumnRef column) {
            return found == NONE || found == column.source() ? column.source() : SEVERAL;
        }
        List<Expr> operands = expr.operands();
        int sole = found;
        for (int i = 0; i < operands.size() && sole != SEVERAL; i++) {
            sole = soleSource(operands.get(i), sole);
        }
        return sole;
    }

    /** Returns whether some expressions together read one table at most. */
    public static boolean lieInOneTable(List<Expr> exprs) {
        BitSet ids = new BitSet();
        exprs.forEach(expr -> ids.or(Exprs.sources(expr)));
        return ids.cardinality() <= 1;
    }

    /** Returns the id of the source that a term reads. */
    public static int sourceOf(Expr term) {
        return Exprs.sources(term).nextSetBit(0);
    }

    /** Returns a term that differs in every row of a source. */
    public static Expr rowIdOf(Source source) {
        return new Expr.ColumnRef(source.id(), -1, SqlType.INTEGER);
    }

    public static boolean isRowId(Expr term) {
        return term instanceof Expr.ColumnRef column && column.column() < 0;
    }

    /** Returns whether a term is a column of integers or dates, whose values are equal exactly if their longs are. */
    public static boolean isWholeColumn(Expr term) {
        return term instanceof Expr.ColumnRef
                && !isRowId(term)
                && (term.type().isInteger() || term.type().equals(SqlType.DATE));
    }

    /** Strips casts that change no stored value, so that a column is one variable however it is compared. */
    public static Expr bare(Expr expr) {
        Expr inner = expr;
        while (inner instanceof Expr.Cast cast
                && cast.type().isInteger()
                && cast.operand().type().isInteger()
                && cast.type().kind().compareTo(cast.operand().type().kind()) >= 0) {
            inner = cast.operand();
        }
        return inner;
    }

    /** Returns whether {@code expr} reads columns only inside subtrees that are among {@code known}. */
    public static boolean isFunctionOf(Expr expr, Collection<? extends Expr> known) {
        if (known.contains(expr)) {
            return true;
        }
        for (Expr operand : expr.operands()) {
            if (!isFunctionOf(operand, known)) {
                return false;
            }
        }
        return !(expr instanceof Expr.ColumnRef);
    }

    /** Returns whether some part of {@code exprs} can tell 0.0 from -0.0, which are equal. */
    public static boolean showSignOfZero(List<Expr> exprs) {
        return Exprs.any(
                exprs,
                part -> (part.type().equals(SqlType.VARCHAR)
                                || (part instanceof Expr.Call call && POLES.contains(call.function())))
                        && part.operands().stream().anyMatch(Terms::isDouble));
    }

    public static boolean isDouble(Expr expr) {
        return expr.type().storage() == SqlType.Storage.DOUBLE;
    }

    /** Returns the one LEAST or GREATEST across tables of which all of {@code exprs} are functions, or null. */
    public static @Nullable Expr soleScore(List<Expr> exprs) {
        Set<Expr> scores = new LinkedHashSet<>();
        for (Expr expr : exprs) {
            Expr rest = Exprs.replace(expr, part -> {
                if (part instanceof Expr.Exists) {
                    return part;
                }
                if (part instanceof Expr.Extreme && ScoreTerms.of(part) != null) {
                    scores.add(part);
                    return Expr.Literal.NULL;
                }
                return null;
            });
            if (!isConstant(rest)) {
                return null;
            }
        }
        return scores.size() == 1 ? scores.iterator().next() : null;
    }

    /**
     * Returns the one operand that is not a constant, if {@code expr} never falls as that operand rises and is NULL
     * exactly when it is. Otherwise returns null.
     */
    public static @Nullable Expr risingOperand(Expr expr) {
        if (expr instanceof Expr.Cast cast) {
            SqlType from = cast.operand().type();
            boolean rises = (from.isNumber() && cast.type().isNumber()) || (isInstant(from) && isInstant(cast.type()));
            return rises ? cast.operand() : null;
        }
        if (!(expr instanceof Expr.Call call) || !call.type().isNumber()) {
            return null;
        }
        List<Expr> operands = call.operands();
        if (operands.size() == 1) {
            return ROUNDINGS.contains(call.function()) ? operands.get(0) : null;
        }
        if (operands.size() != 2) {
            return null;
        }
        Number constant = finiteConstant(operands.get(1));
        int varying = constant == null
                        && (call.function().equals("+") || call.function().equals("*"))
                ? 1
                : 0;
        constant = finiteConstant(operands.get(1 - varying));
        if (constant == null || !operands.get(varying).type().isNumber()) {
            return null;
        }
        boolean rises = switch (call.function()) {
            case "+", "-" -> true;
            case "*", "/", "//" -> constant.doubleValue() > 0;
            default -> ROUNDINGS.contains(call.function());
        };
        return rises ? operands.get(varying) : null;
    }

    /** Like {@link #risingOperand}, if {@code expr} never rises: a negation, {@code c - x}, or a negative factor. */
    public static @Nullable Expr fallingOperand(Expr expr) {
        if (!(expr instanceof Expr.Call call)
                || !call.operands().stream().allMatch(each -> each.type().isNumber())) {
            return null;
        }
        List<Expr> operands = call.operands();
        return switch (call.function()) {
            case "-" ->
                operands.size() == 1 || finiteConstant(operands.get(0)) != null
                        ? operands.get(operands.size() - 1)
                        : null;
            case "*" ->
                isNegative(operands.get(0)) ? operands.get(1) : isNegative(operands.get(1)) ? operands.get(0) : null;
            case "/", "//" -> isNegative(operands.get(1)) ? operands.get(0) : null;
            default -> null;
        };
    }

    private static @Nullable Number finiteConstant(Expr expr) {
        return expr instanceof Expr.Literal literal
                        && literal.value() instanceof Number constant
                        && Double.isFinite(constant.doubleValue())
                ? constant
                : null;
    }

    private static boolean isNegative(Expr expr) {
        Number constant = finiteConstant(expr);
        return constant != null && constant.doubleValue() < 0;
    }

    private static boolean isInstant(SqlType type) {
        return type.isTimestamp() || type.kind() == SqlType.Kind.DATE;
    }
}
