package dev.leastwise.driver.plan;

import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.common.UniqueNames;
import dev.leastwise.driver.type.Promotion;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Operator;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Writes expressions as SQL, for messages and EXPLAIN. */
public final class ExprText {
    private static final int LONGEST_LIST = 12;

    /** How tightly a form holds its operands, loosest first. */
    private enum Binding {
        OR,
        AND,
        NOT,
        COMPARISON,
        SUM,
        PRODUCT,
        POWER,
        ATOM
    }

    private record Phrase(String text, Binding binding) {}

    private final List<Source> sources = new ArrayList<>();
    private final Map<Integer, String> aliases = new HashMap<>();
    private final UniqueNames taken = new UniqueNames();

    /** Takes the sources of a block. Where subqueries have brought one alias twice, the second is {@code t_1}. */
    public ExprText(List<Source> sources) {
        sources.forEach(this::add);
    }

    private void add(Source source) {
        sources.add(source);
        aliases.put(source.id(), source.alias().isEmpty() ? "" : taken.claim(source.alias()));
    }

    public String alias(int sourceId) {
        return Objects.requireNonNull(aliases.get(sourceId));
    }

    /** Returns {@code expr} in the user's own names, such as {@code LEAST(a.x, b.y)}, without implicit casts. */
    public String of(Expr expr) {
        return text(expr);
    }

    private String text(Expr expr) {
        return phrase(expr).text();
    }

    /** Returns the text, in parentheses unless it binds more tightly than {@code around}. */
    private String inside(Binding around, Expr expr) {
        Phrase phrase = phrase(expr);
        return phrase.binding().compareTo(around) > 0 ? phrase.text() : "(" + phrase.text() + ")";
    }

    private Phrase phrase(Expr expr) {
        if (expr instanceof Expr.Compare e) {
            return infix(e.left(), symbol(e.operator()), e.right(), Binding.COMPARISON);
        } else if (expr instanceof Expr.And e) {
            return new Phrase(join(e.operands(), " AND ", operand -> inside(Binding.AND, operand)), Binding.AND);
        } else if (expr instanceof Expr.Or e) {
            return new Phrase(join(e.operands(), " OR ", operand -> inside(Binding.OR, operand)), Binding.OR);
        } else if (expr instanceof Expr.Not e) {
            return e.operand() instanceof Expr.IsNull test
                    ? postfix(test.operand(), "IS NOT NULL")
                    : new Phrase("NOT " + inside(Binding.NOT, e.operand()), Binding.NOT);
        } else if (expr instanceof Expr.IsNull e) {
            return postfix(e.operand(), "IS NULL");
        } else if (expr instanceof Expr.In e) {
            return postfix(e.operand(), "IN " + list(e.candidates()));
        } else if (expr instanceof Expr.Cast e && Promotion.widens(e.operand().type(), e.type())) {
            return phrase(e.operand());
        } else if (expr instanceof Expr.Call e) {
            return call(e);
        }
        return new Phrase(atom(expr), Binding.ATOM);
    }

    private String atom(Expr expr) {
        if (expr instanceof Expr.ColumnRef e) {
            return column(e);
        } else if (expr instanceof Expr.Literal e) {
            return literal(e);
        } else if (expr instanceof Expr.Extreme e) {
            return (e.greatest() ? "GREATEST" : "LEAST") + list(e.operands());
        } else if (expr instanceof Expr.Cast e) {
            return "CAST(" + text(e.operand()) + " AS " + e.type() + ")";
        } else if (expr instanceof Expr.Case e) {
            return choice(e);
        } else if (expr instanceof Expr.Exists e) {
            return exists(e);
        } else if (expr instanceof Expr.Aggregate e) {
            return aggregate(e);
        } else if (expr instanceof Expr.Lookup e) {
            return lookup(e.wanted());
        } else if (expr instanceof Expr.Mapped e) {
            return lookup(e.wanted());
        }
        return expr instanceof Expr.Random ? "RANDOM()" : "(SELECT ...)";
    }

    private Phrase call(Expr.Call call) {
        List<Expr> operands = call.operands();
        String name = call.function().toUpperCase(Locale.ROOT);
        Binding binding = switch (name) {
            case "+", "-", "||" -> Binding.SUM;
            case "*", "/", "//", "%" -> Binding.PRODUCT;
            case "^" -> Binding.POWER;
            case "LIKE", "ILIKE", "IS DISTINCT FROM" -> Binding.COMPARISON;
            default -> Binding.ATOM;
        };
        if (binding == Binding.ATOM) {
            return new Phrase(function(name, call), binding);
        } else if (operands.size() == 1) {
            return new Phrase(name + inside(Binding.POWER, operands.get(0)), Binding.PRODUCT);
        }
        String escape = operands.size() > 2 ? " ESCAPE " + text(operands.get(2)) : "";
        return new Phrase(infix(operands.get(0), name, operands.get(1), binding).text() + escape, binding);
    }

    private String function(String name, Expr.Call call) {
        return name.equals("TRY_CAST")
                ? "TRY_CAST(" + text(call.operands().get(0)) + " AS " + call.type() + ")"
                : name + list(call.operands());
    }

    private Phrase infix(Expr left, String symbol, Expr right, Binding binding) {
        Phrase first = phrase(left);
        int tightness = first.binding().compareTo(binding);
        boolean bare = tightness > 0 || (tightness == 0 && binding != Binding.COMPARISON);
        String head = bare ? first.text() : "(" + first.text() + ")";
        return new Phrase(head + " " + symbol + " " + inside(binding, right), binding);
    }

    private Phrase postfix(Expr operand, String tail) {
        return new Phrase(inside(Binding.COMPARISON, operand) + " " + tail, Binding.COMPARISON);
    }

    private static String lookup(Wanted wanted) {
        return wanted instanceof Wanted.Rank rank
                ? rank.kind() + "() OVER (...)"
                : wanted instanceof Wanted.Cutoff cutoff ? "the cutoff of " + lookup(cutoff.rank()) : "(SELECT ...)";
    }

    private String column(Expr.ColumnRef column) {
        for (Source source : sources) {
            if (source.id() != column.source()) {
                continue;
            }
            String name = source.fields().get(column.column()).name();
            if (name.isEmpty() && !source.inputs().isEmpty()) {
                return output((LogicalPlan.Query) source.inputs().get(0), column.column());
            }
            return identifier(alias(source.id())) + "." + identifier(name);
        }
        return "ROW_NUMBER()";
    }

    /** Words a column that the SQL does not name by what it holds. */
    private static String output(LogicalPlan.Query query, int column) {
        Expr output = query.outputs().get(column);
        WindowFunction function = query.input() instanceof LogicalPlan.Window window ? window.functionOf(output) : null;
        if (function == null) {
            return new ExprText(Plans.sources(query)).inside(Binding.POWER, output);
        }
        return function.name() + "()";
    }

    private static String identifier(String name) {
        boolean plain = !name.isEmpty()
                && !Character.isDigit(name.charAt(0))
                && name.codePoints().allMatch(c -> c == '_' || Character.isLetterOrDigit(c));
        return plain ? name : '"' + name.replace("\"", "\"\"") + '"';
    }

    private static String literal(Expr.Literal literal) {
        Object value = literal.value();
        if (value == null) {
            return "NULL";
        }
        SqlType type = literal.type();
        String text = Values.toText(type, value);
        if (type.equals(SqlType.BOOLEAN)) {
            return text.toUpperCase(Locale.ROOT);
        } else if (type.isNumber() && !(value instanceof Double real && !Double.isFinite(real))) {
            return text;
        }
        return (type.equals(SqlType.VARCHAR) ? "" : type + " ") + "'" + text.replace("'", "''") + "'";
    }

    private String choice(Expr.Case choice) {
        StringBuilder text = new StringBuilder("CASE");
        for (int i = 0; i < choice.conditions().size(); i++) {
            text.append(" WHEN ").append(text(choice.conditions().get(i)));
            text.append(" THEN ").append(text(choice.results().get(i)));
        }
        String otherwise = text(choice.otherwise());
        return text + (otherwise.equals("NULL") ? "" : " ELSE " + otherwise) + " END";
    }

    private String exists(Expr.Exists written) {
        LogicalPlan.RankedJoin exists = written.inline(Plans.unusedId(sources));
        exists.sources().forEach(this::add);
        String from = join(exists.sources(), ", ", source -> identifier(alias(source.id())));
        String where = join(exists.where(), " AND ", condition -> inside(Binding.OR, condition));
        return "EXISTS (SELECT 1" + (from.isEmpty() ? "" : " FROM " + from) + (where.isEmpty() ? "" : " WHERE " + where)
                + ")";
    }

    private String aggregate(Expr.Aggregate aggregate) {
        String operand = (aggregate.distinct() ? "DISTINCT " : "") + text(aggregate.operand());

        return switch (aggregate.function()) {
            case COUNT -> "COUNT(" + (aggregate.countsRows() ? "*" : operand) + ")";
            case SUM, AVG, MIN, MAX, MODE, VAR_POP, VAR_SAMP, STDDEV_POP, STDDEV_SAMP, ANY_VALUE ->
                aggregate.function() + "(" + operand + ")";
            case COVAR_POP, COVAR_SAMP, CORR, STRING_AGG -> aggregate.function() + list(aggregate.arguments());
            case ARG_EXTREME ->
                (aggregate.order().get(0).descending() ? "ARG_MAX" : "ARG_MIN") + list(aggregate.operands());
            case PERCENTILE_DISC, PERCENTILE_CONT ->
                aggregate.function() + "(" + aggregate.fraction() + ") WITHIN GROUP (ORDER BY " + operand
                        + (aggregate.descending() ? " DESC)" : ")");
        };
    }

    private String list(List<Expr> exprs) {
        return "(" + join(exprs, ", ", this::text) + ")";
    }

    private static <T> String join(List<T> items, String separator, Function<T, String> text) {
        String shown = items.stream().limit(LONGEST_LIST).map(text).collect(Collectors.joining(separator));
        return items.size() > LONGEST_LIST ? shown + separator + "..." : shown;
    }

    private static String symbol(Operator operator) {
        return switch (operator) {
            case LESS -> "<";
            case LESS_OR_EQUAL -> "<=";
            case EQUAL -> "=";
            case NOT_EQUAL -> "<>";
            case GREATER_OR_EQUAL -> ">=";
            case GREATER -> ">";
        };
    }
}
