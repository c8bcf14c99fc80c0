package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.sql.syntax.Syntax;
import dev.leastwise.driver.type.SqlType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the parameters that meet a TIMESTAMP WITH TIME ZONE, where a JDBC timestamp means its instant and not its
 * fields. Each parameter is followed outwards through the values that are computed from it, until one is compared or
 * combined with a column's date or timestamp. A constant that it meets on the way counts only if no column follows.
 */
final class ParameterZones {
    /** A date or timestamp that a parameter can meet. */
    private record Moment(boolean zoned, boolean ofColumn) {}

    /**
     * What is known of a value.
     *
     * @param open the parameters in it that have not met a column yet
     * @param moment the timestamp that it is or is computed from, or else the date
     */
    private record Trace(
            SqlType type, Set<Integer> open, @Nullable Moment moment) {}

    private final boolean wanted;
    private final Set<Integer> zoned = new HashSet<>();
    private final IdentityHashMap<Syntax, Trace> bySyntax = new IdentityHashMap<>();
    /** By identity, since the NULLs that stand for the parameters are all equal. */
    private final IdentityHashMap<Expr, Trace> byValue = new IdentityHashMap<>();

    private final Map<Expr, Trace> byColumn = new HashMap<>();

    /** Does nothing unless it is {@code wanted}. */
    ParameterZones(boolean wanted) {
        this.wanted = wanted;
    }

    /** Returns the indexes, from 0, of the parameters that meet a time zone. */
    Set<Integer> zoned() {
        return Set.copyOf(zoned);
    }

    /** Notes the value of an expression whose parts have been noted. */
    void bound(Syntax syntax, Expr value) {
        if (wanted) {
            Trace trace = trace(syntax, value);
            bySyntax.put(syntax, trace);
            if (!(value instanceof Expr.ColumnRef)) {
                byValue.put(value, trace);
            }
        }
    }

    /** Notes that a subquery's output is seen outside as another expression. */
    void exported(Expr output, Expr outside) {
        if (wanted) {
            (outside instanceof Expr.ColumnRef ? byColumn : byValue).put(outside, traceOf(output));
        }
    }

    /** Notes that some outputs are seen outside as one column. */
    void united(List<Expr> outputs, Expr column) {
        if (wanted) {
            Trace met = meet(Lists.map(outputs, this::traceOf), column.type());
            byColumn.put(column, typed(column, met.open(), met.moment()));
        }
    }

    /** Notes that a value is compared with a subquery's output. */
    void compared(Expr value, Expr output) {
        if (wanted) {
            meet(List.of(traceOf(value), traceOf(output)), SqlType.BOOLEAN);
        }
    }

    private Trace traceOf(Expr value) {
        Trace known = (value instanceof Expr.ColumnRef ? byColumn : byValue).get(value);
        return known != null ? known : typed(value, Set.of(), null);
    }

    private Trace trace(Syntax syntax, Expr value) {
        if (syntax instanceof Syntax.Parameter parameter) {
            return new Trace(value.type(), Set.of(parameter.index()), null);
        } else if (syntax instanceof Syntax.Compare compare) {
            compare(compare.left(), List.of(compare.right()));
        } else if (syntax instanceof Syntax.In in) {
            compare(in.operand(), in.candidates());
        }
        List<Trace> operands = traces(operands(syntax));
        if (operands.isEmpty()) {
            return traceOf(value);
        } else if (syntax instanceof Syntax.Cast && value.type().isTimestamp()) {
            decide(operands.get(0).open(), value.type().kind() == SqlType.Kind.TIMESTAMP_TZ);
            return typed(value, Set.of(), null);
        }
        Trace met = meet(operands, value.type());
        return typed(value, met.open(), met.moment());
    }

    /** Returns what an expression's value is computed from. A condition only chooses, so it is left out. */
    private static List<Syntax> operands(Syntax syntax) {
        List<Syntax> operands = new ArrayList<>();
        if (syntax instanceof Syntax.Call call) {
            operands.addAll(call.arguments());
        } else if (syntax instanceof Syntax.Cast cast) {
            operands.add(cast.operand());
        } else if (syntax instanceof Syntax.Case choice) {
            operands.addAll(choice.results());
            operands.add(choice.otherwise());
        } else if (syntax instanceof Syntax.Windowed windowed) {
            operands.addAll(operands(windowed.call()));
        } else if (syntax instanceof Syntax.Aggregate aggregate) {
            Syntax.SortKey within = aggregate.within();
            operands.addAll(within == null ? aggregate.arguments() : List.of(within.expr()));
        }
        return operands;
    }

    private void compare(Syntax left, List<Syntax> others) {
        if (left instanceof Syntax.Row row) {
            for (Syntax other : others) {
                for (int i = 0;
                        other instanceof Syntax.Row right && i < right.values().size();
                        i++) {
                    compare(row.values().get(i), List.of(right.values().get(i)));
                }
            }
        } else {
            List<Syntax> all = new ArrayList<>(others);
            all.add(0, left);
            meet(traces(all), SqlType.BOOLEAN);
        }
    }

    private List<Trace> traces(List<Syntax> syntaxes) {
        List<Trace> traces = new ArrayList<>();
        for (Syntax syntax : syntaxes) {
            Trace trace = bySyntax.get(syntax);
            if (trace != null) {
                traces.add(trace);
            }
        }
        return traces;
    }

    /** Lets the parameters in some operands meet the moments in the others. */
    private Trace meet(List<Trace> operands, SqlType result) {
        Set<Integer> open = new HashSet<>();
        boolean stillTimestamp = false;
        for (Trace operand : operands) {
            open.addAll(operand.open());
            stillTimestamp |= !operand.open().isEmpty()
                    && (operand.type().isTimestamp() || operand.type().kind() == SqlType.Kind.NULL);
        }
        Moment first = null;
        for (Trace operand : operands) {
            Moment moment = operand.moment();
            // In date(z) = ? a timestamp meets a DATE, whereas in date(z) = date(?) it meets z.
            if (moment != null && stillTimestamp && operand.type().kind() == SqlType.Kind.DATE) {
                moment = new Moment(false, moment.ofColumn());
            }
            if (moment != null && (first == null || (moment.ofColumn() && !first.ofColumn()))) {
                first = moment;
            }
        }
        if (first != null) {
            decide(open, first.zoned());
        }
        return new Trace(result, first != null && first.ofColumn() ? Set.of() : open, first);
    }

    private void decide(Set<Integer> parameters, boolean withZone) {
        if (withZone) {
            zoned.addAll(parameters);
        } else {
            zoned.removeAll(parameters);
        }
    }

    /** Returns the trace of a value, given what is known of its operands. */
    private static Trace typed(Expr value, Set<Integer> open, @Nullable Moment inner) {
        SqlType.Kind kind = value.type().kind();
        if (kind == SqlType.Kind.BOOLEAN) {
            return new Trace(value.type(), Set.of(), null);
        }
        // An open parameter makes a TIMESTAMP of its own accord, but never a time zone.
        boolean own = kind == SqlType.Kind.TIMESTAMP_TZ
                || (open.isEmpty() && (kind == SqlType.Kind.TIMESTAMP || (kind == SqlType.Kind.DATE && inner == null)));
        boolean ofColumn = open.isEmpty() && !(value instanceof Expr.Literal);
        return new Trace(value.type(), open, own ? new Moment(kind == SqlType.Kind.TIMESTAMP_TZ, ofColumn) : inner);
    }
}
