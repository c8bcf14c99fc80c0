package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Frame;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.WindowFunction;
import dev.leastwise.driver.plan.WindowFunction.Kind;
import dev.leastwise.driver.sql.syntax.AggregateNames;
import dev.leastwise.driver.sql.syntax.QuerySyntax;
import dev.leastwise.driver.sql.syntax.Syntax;
import dev.leastwise.driver.sql.syntax.WindowSyntax;
import dev.leastwise.driver.type.SqlType;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Binds a call with OVER. */
final class WindowBinder {
    private final ExprBinder exprs;
    private final Binding binding;
    private final Syntax.Aggregate call;
    private final WindowSyntax window;
    private final List<OrderKey> order;

    private WindowBinder(ExprBinder exprs, Syntax.Aggregate call, WindowSyntax window) {
        this.exprs = exprs;
        this.binding = exprs.binding();
        this.call = call;
        this.window = window;
        this.order = Lists.map(
                window.order(), key -> exprs.sortKey(key, window.order().size()));
    }

    /** Returns the kind of a function that needs OVER, or else null. */
    static @Nullable Kind kindOf(String function) {
        for (Kind kind : Kind.values()) {
            if (kind != Kind.AGGREGATE && kind.name().equalsIgnoreCase(function)) {
                return kind;
            }
        }
        return null;
    }

    /** Returns the windows of a WINDOW clause by their names, each in full. */
    static Map<String, WindowSyntax> define(Binding binding, List<QuerySyntax.NamedWindow> definitions) {
        Map<String, WindowSyntax> named = new HashMap<>();
        for (QuerySyntax.NamedWindow each : definitions) {
            if (named.put(each.name(), inFull(binding, each.window(), named)) != null) {
                throw binding.failure(
                        each.window().at(),
                        SqlState.AMBIGUOUS_NAME,
                        "WINDOW defines " + each.name() + " twice. Rename one.");
            }
        }
        return named;
    }

    private static WindowSyntax inFull(Binding binding, WindowSyntax own, Map<String, WindowSyntax> named) {
        if (own.base().isEmpty()) {
            return own;
        }
        WindowSyntax base = named.get(Names.fold(own.base()));
        if (base == null) {
            throw binding.failure(
                    own.at(),
                    SqlState.SYNTAX,
                    "There is no window " + own.base() + ". Define it by WINDOW " + own.base() + " AS (...).");
        } else if (own.partition().isEmpty() && own.order().isEmpty() && own.unit() == null) {
            return base;
        } else if (!own.partition().isEmpty()
                || (!own.order().isEmpty() && !base.order().isEmpty())
                || base.unit() != null) {
            throw binding.failure(
                    own.at(),
                    SqlState.SYNTAX,
                    "A window can add to " + own.base()
                            + " only the later parts that this lacks. Write it out in full.");
        }
        return new WindowSyntax(
                own.at(),
                "",
                base.partition(),
                Lists.concat(base.order(), own.order()),
                own.unit(),
                own.start(),
                own.end(),
                own.exclusion());
    }

    static Expr bind(ExprBinder exprs, Syntax.Windowed written, Map<String, WindowSyntax> named) {
        WindowSyntax window = inFull(exprs.binding(), written.window(), named);
        WindowBinder binder = new WindowBinder(exprs, written.call(), window);
        WindowFunction function = binder.function(written.ignoresNulls());
        List<Expr> partition = exprs.bindAll(window.partition());
        if (function.kind() != Kind.ROW_NUMBER || !partition.isEmpty()) {
            exprs.binding().rewrites("The window function " + binder.name());
        }
        return windowed(function, partition, binder.order, exprs.binding().countType);
    }

    /** Drops the keys that decide nothing. Only a numbering of all the rows can shuffle, so others are ordered by one. */
    static Expr windowed(WindowFunction function, List<Expr> written, List<OrderKey> order, SqlType countType) {
        List<Expr> partition = Lists.distinct(Lists.filter(written, key -> !(key instanceof Expr.Literal)));
        List<OrderKey> keys = function.frame().key() != null
                ? order
                : Lists.filter(OrderKey.essential(order), key -> !partition.contains(key.expr()));
        if (!keys.isEmpty()
                && keys.get(0).expr() instanceof Expr.Random
                && (function.kind() != Kind.ROW_NUMBER || !partition.isEmpty())) {
            keys = List.of(new OrderKey(
                    new Expr.Windowed(WindowFunction.rowNumber(countType), List.of(), keys), false, false));
        }
        return new Expr.Windowed(function, partition, keys);
    }

    private WindowFunction function(boolean ignoresNulls) {
        Kind kind = kindOf(call.function());
        boolean readsAValue = kind != null && kind.compareTo(Kind.LAG) >= 0;
        if (kind == null && !AggregateNames.isAggregate(call.function())) {
            List<String> known = Lists.concat(
                    Lists.map(EnumSet.range(Kind.ROW_NUMBER, Kind.NTH_VALUE), Kind::name), AggregateBinder.names());
            throw binding.failure(
                    call.at(),
                    SqlState.UNKNOWN_FUNCTION,
                    "There is no window function " + call.function() + "." + Names.suggestion(name(), known));
        } else if (ignoresNulls && !readsAValue) {
            throw binding.refuse(call.at(), "IGNORE NULLS in " + name(), "Remove it.");
        } else if (kind == null) {
            Expr.Aggregate aggregate = AggregateBinder.bind(exprs, call);
            return new WindowFunction(Kind.AGGREGATE, List.of(), aggregate, false, frame(), aggregate.type());
        } else if (call.distinct() || call.filter() != null || !call.order().isEmpty()) {
            throw binding.failure(
                    call.at(),
                    SqlState.SYNTAX,
                    "Syntax error: only an aggregate takes DISTINCT, FILTER or an ORDER BY of its own.");
        }
        List<Expr> arguments = switch (kind) {
            case ROW_NUMBER, RANK, DENSE_RANK, PERCENT_RANK, CUME_DIST, AGGREGATE ->
                exprs.bindAll(arguments(0, 0, "()"));
            case NTILE -> List.of(whole(arguments(1, 1, "(n)").get(0)));
            case LAG, LEAD -> neighbour(arguments(1, 3, "(x, distance, default)"));
            case FIRST_VALUE, LAST_VALUE -> exprs.bindAll(arguments(1, 1, "(x)"));
            case NTH_VALUE ->
                List.of(
                        exprs.bind(arguments(2, 2, "(x, n)").get(0)),
                        whole(call.arguments().get(1)));
        };
        SqlType type = readsAValue
                ? arguments.get(0).type()
                : kind.countsFromStart() ? binding.countType : kind == Kind.NTILE ? SqlType.BIGINT : SqlType.DOUBLE;
        Frame frame = frame();
        return new WindowFunction(
                kind,
                arguments,
                null,
                ignoresNulls,
                kind.compareTo(Kind.FIRST_VALUE) >= 0 ? frame : Frame.PARTITION,
                type);
    }

    private List<Syntax> arguments(int least, int most, String form) {
        if (call.arguments().size() < least || call.arguments().size() > most) {
            throw binding.failure(
                    call.at(), SqlState.SYNTAX, "Syntax error: write " + name() + form + " OVER (ORDER BY ...).");
        }
        return call.arguments();
    }

    private List<Expr> neighbour(List<Syntax> arguments) {
        Expr value = exprs.bind(arguments.get(0));
        Expr distance = arguments.size() > 1 ? whole(arguments.get(1)) : Typing.literal(1L);
        Expr otherwise = arguments.size() > 2 ? exprs.bind(arguments.get(2), value.type()) : Expr.Literal.NULL;
        SqlType type = value.type().equals(SqlType.NULL) ? otherwise.type() : value.type();
        return List.of(Typing.cast(value, type), distance, Typing.cast(otherwise, type));
    }

    private Expr whole(Syntax syntax) {
        return Typing.cast(exprs.bind(syntax, SqlType.BIGINT), SqlType.BIGINT);
    }

    private Frame frame() {
        Frame.Unit unit = window.unit();
        if (unit == null) {
            return order.isEmpty() ? Frame.PARTITION : Frame.THROUGH_TIES;
        }
        Frame frame = new Frame(unit, edge(window.start()), edge(window.end()), window.exclusion(), null);
        if (frame.start().isUnbounded() && frame.end().isUnbounded()) {
            return new Frame(Frame.Unit.ROWS, frame.start(), frame.end(), frame.exclusion(), null);
        } else if (unit != Frame.Unit.RANGE || frame.exprs().isEmpty()) {
            return frame;
        }
        Expr key = order.get(0).expr();
        SqlType type = Typing.commonType("RANGE", Lists.concat(frame.exprs(), List.of(key)));
        return new Frame(unit, frame.start(), frame.end(), frame.exclusion(), key)
                .map(value -> Typing.cast(value, type));
    }

    private Frame.Edge edge(WindowSyntax.Edge written) {
        Syntax offset = written.offset();
        if (offset == null || window.unit() != Frame.Unit.RANGE) {
            return new Frame.Edge(written.direction(), offset == null ? null : whole(offset));
        } else if (order.size() != 1) {
            throw binding.failure(
                    offset.at(),
                    SqlState.SYNTAX,
                    "A RANGE with an offset needs exactly one sort key. Use ROWS or GROUPS otherwise.");
        }
        String sign = written.direction() < 0 == order.get(0).descending() ? "+" : "-";
        Syntax key = window.order().get(0).expr();
        return new Frame.Edge(
                written.direction(), exprs.bind(new Syntax.Call(offset.at(), sign, List.of(key, offset), false)));
    }

    private String name() {
        return call.function().toUpperCase(Locale.ROOT);
    }
}
