package dev.leastwise.driver.sql.parser;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.sql.syntax.AggregateNames;
import dev.leastwise.driver.sql.syntax.Syntax;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.sf.jsqlparser.expression.AnalyticExpression;
import net.sf.jsqlparser.expression.AnalyticType;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.ExtractExpression;
import net.sf.jsqlparser.expression.Function;
import net.sf.jsqlparser.expression.TrimFunction;
import net.sf.jsqlparser.expression.operators.relational.NamedExpressionList;

/** Reads the calls of JSqlParser's tree: plain ones, aggregates, windows, and SQL's forms with keywords inside. */
final class CallReader {
    private final Skeleton skeleton;
    private final Tokens tokens;
    private final ExprReader exprs;

    CallReader(Skeleton skeleton, ExprReader exprs) {
        this.skeleton = skeleton;
        this.tokens = skeleton.tokens();
        this.exprs = exprs;
    }

    Syntax function(Function function) {
        String written = function.getName();
        if (written.equals("SUBSTRING") || written.equals("POSITION")) {
            return withKeywords(function);
        } else if (written.equals("ANY") || written.equals("ALL") || written.equals("SOME")) {
            throw tokens.refuse(skeleton.firstUnread(), written + " without a query", "Use IN.");
        }
        int at = skeleton.read(function.getMultipartName().get(0));
        String name = Names.fold(tokens.value(at));
        List<Syntax> arguments = arguments(function);
        List<Syntax.SortKey> order = exprs.sortKeys(function.getOrderByElements());
        if (function.getNullHandling() != null || function.isIgnoreNullsOutside()) {
            throw nullsWithoutOver(at);
        } else if (!order.isEmpty() && !AggregateNames.isAggregate(name)) {
            throw tokens.refuse(at, "ORDER BY inside " + name + "()", "Remove it.");
        }
        String unit = skeleton.intervalUnit(at);
        if (AggregateNames.isAggregate(name) || function.isDistinct()) {
            return new Syntax.Aggregate(at, name, arguments, function.isDistinct(), order, null, null);
        } else if (unit != null && arguments.size() == 1) {
            return new Syntax.Interval(at, arguments.get(0), unit);
        } else if (name.equals("row") && arguments.size() > 1) {
            return new Syntax.Row(at, arguments);
        }
        return new Syntax.Call(at, name, arguments, tokens.is(at - 1, "FN") && tokens.is(at - 2, "{"));
    }

    private List<Syntax> arguments(Function function) {
        return function.getParameters() == null
                ? List.of()
                : exprs.readAll(Repairs.arguments(function.getParameters()));
    }

    private Syntax withKeywords(Function function) {
        int at = skeleton.firstUnread();
        NamedExpressionList<?> named = function.getNamedParameters();
        if (named == null && !function.isDistinct()) {
            return new Syntax.Call(at, Names.fold(function.getName()), arguments(function), false);
        }
        String form = function.getName() + (named == null ? "" : String.join(" ", named.getNames()));
        List<Syntax> arguments = named == null ? List.of() : exprs.readAll(named);
        return switch (form) {
            case "POSITION IN" -> Syntax.Call.of("strpos", List.of(arguments.get(1), arguments.get(0)));
            case "SUBSTRING FROM", "SUBSTRING FROM FOR" -> Syntax.Call.of("substring", arguments);
            default -> throw tokens.unexpected(at, "Write SUBSTRING(s FROM i FOR n) or POSITION(part IN s).");
        };
    }

    Syntax analytic(AnalyticExpression call) {
        int at = skeleton.read(call.getName());
        String name = Names.fold(tokens.value(at));
        List<Syntax> arguments = new ArrayList<>();
        for (Expression argument : Arrays.asList(call.getExpression(), call.getOffset(), call.getDefaultValue())) {
            if (argument != null) {
                arguments.add(exprs.read(argument));
            }
        }
        List<Syntax.SortKey> order = exprs.sortKeys(call.getFuncOrderBy());
        Syntax filter = call.getFilterExpression() == null ? null : exprs.read(call.getFilterExpression());
        if (call.getType() == AnalyticType.WITHIN_GROUP_OVER) {
            throw tokens.refuse(
                    at, "OVER after WITHIN GROUP", "Put it after quantile_disc(x, f) or quantile_cont(x, f).");
        } else if (call.getType() == AnalyticType.OVER) {
            return new Syntax.Windowed(
                    at,
                    new Syntax.Aggregate(at, name, List.copyOf(arguments), call.isDistinct(), order, filter, null),
                    call.getNullHandling() == Function.NullHandling.IGNORE_NULLS,
                    WindowReader.read(skeleton, exprs, call));
        } else if (call.getNullHandling() != null) {
            throw nullsWithoutOver(at);
        }
        List<Syntax.SortKey> within = exprs.sortKeys(call.getOrderByElements());
        if (call.getType() == AnalyticType.WITHIN_GROUP && within.size() != 1) {
            throw tokens.failure(at, SqlState.SYNTAX, "Syntax error: WITHIN GROUP takes ORDER BY with one key.");
        }
        return new Syntax.Aggregate(
                at,
                name,
                List.copyOf(arguments),
                call.isDistinct(),
                order,
                filter,
                within.isEmpty() ? null : within.get(0));
    }

    private Failure nullsWithoutOver(int at) {
        return tokens.refuse(
                at, "IGNORE NULLS or RESPECT NULLS without OVER", "Remove it, since aggregates skip NULLs.");
    }

    Syntax extract(ExtractExpression extract) {
        int at = skeleton.read(extract.getName());
        Syntax unit = Syntax.Constant.text(at, Names.fold(tokens.value(at)));
        return Syntax.Call.of("date_part", List.of(unit, exprs.read(extract.getExpression())));
    }

    Syntax trim(TrimFunction trim) {
        int at = skeleton.firstUnread();
        List<Syntax> arguments = new ArrayList<>();
        if (trim.getExpression() != null) {
            arguments.add(exprs.read(trim.getExpression()));
        }
        if (trim.getFromExpression() != null) {
            arguments.add(trim.isUsingFromKeyword() ? 0 : arguments.size(), exprs.read(trim.getFromExpression()));
        }
        TrimFunction.TrimSpecification side = trim.getTrimSpecification();
        String function = side == TrimFunction.TrimSpecification.LEADING
                ? "ltrim"
                : side == TrimFunction.TrimSpecification.TRAILING ? "rtrim" : "trim";
        return new Syntax.Call(at, function, List.copyOf(arguments), false);
    }
}
