package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.sql.syntax.QuerySyntax;
import dev.leastwise.driver.sql.syntax.Syntax;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Binds the expressions of one clause. */
final class ExprBinder {
    /** Functions that are written without parentheses. A column of the same name hides one. */
    private static final Set<String> BARE_FUNCTIONS =
            Set.of("current_date", "current_time", "current_timestamp", "localtime", "localtimestamp");

    private final Binding binding;
    private final NameScope scope;
    private final Clause clause;
    private final SelectState state;
    private final Grouping.@Nullable Mask mask;

    ExprBinder(Binding binding, NameScope scope, Clause clause, SelectState state) {
        this(binding, scope, clause, state, null);
    }

    private ExprBinder(
            Binding binding, NameScope scope, Clause clause, SelectState state, Grouping.@Nullable Mask mask) {
        this.binding = binding;
        this.scope = scope;
        this.clause = clause;
        this.state = state;
        this.mask = mask;
    }

    ExprBinder masking(Grouping.Mask keys) {
        return new ExprBinder(binding, scope, clause, state, keys);
    }

    Binding binding() {
        return binding;
    }

    BoundQuery subquery(QuerySyntax query) {
        return SelectBinder.bind(binding, query, scope);
    }

    Expr bind(Syntax syntax) {
        binding.enterExpression(syntax.at());
        try {
            Expr expr = value(syntax);
            binding.parameters.zones.bound(syntax, expr);
            return mask == null ? expr : mask.apply(expr);
        } catch (Failure failure) {
            throw binding.place(failure, syntax.at());
        } finally {
            binding.leaveExpression();
        }
    }

    /** Binds an expression in a place that suggests a type for a parameter. */
    Expr bind(Syntax syntax, SqlType expected) {
        binding.parameters.expect(syntax, expected);
        return bind(syntax);
    }

    List<Expr> bindAll(List<Syntax> syntaxes) {
        List<Expr> bound = new ArrayList<>(syntaxes.size());
        for (Syntax syntax : syntaxes) {
            bound.add(bind(syntax));
        }
        return bound;
    }

    /** Binds a condition for which only TRUE counts, so that FALSE and NULL may stand for each other. */
    Expr filter(Syntax syntax) {
        return filter(syntax, false);
    }

    private Expr filter(Syntax syntax, boolean negated) {
        binding.enterExpression(syntax.at());
        try {
            if (syntax instanceof Syntax.Not not) {
                return filter(not.operand(), !negated);
            } else if (syntax instanceof Syntax.Junction junction) {
                List<Expr> operands = new ArrayList<>();
                for (Syntax operand : junction.operands()) {
                    operands.add(filter(operand, negated));
                }
                return junction.all() != negated ? Typing.and(operands) : Typing.or(operands);
            } else if (syntax instanceof Syntax.Any any) {
                SubqueryBinder.Quantified quantified = SubqueryBinder.any(this, any);
                return negated ? quantified.isFalse() : quantified.isTrue();
            }
            return negated ? Typing.not(condition(syntax)) : condition(syntax);
        } catch (Failure failure) {
            throw binding.place(failure, syntax.at());
        } finally {
            binding.leaveExpression();
        }
    }

    private Expr condition(Syntax syntax) {
        return Typing.condition(bind(syntax, SqlType.BOOLEAN));
    }

    /** Binds a key of an ORDER BY that has {@code keyCount} keys. */
    OrderKey sortKey(Syntax.SortKey key, int keyCount) {
        if (keyCount == 1 && key.expr() instanceof Syntax.Call call && Calls.isRandom(call)) {
            return new OrderKey(binding.random(call.at()), false, false);
        }
        return new OrderKey(bind(key.expr()), key.descending(), key.nullsFirst());
    }

    private Expr value(Syntax syntax) {
        if (syntax instanceof Syntax.Name name) {
            return column(name).expr();
        } else if (syntax instanceof Syntax.Constant constant) {
            return constant.value();
        } else if (syntax instanceof Syntax.Numeral) {
            return Typing.number(binding.tokens.value(syntax.at()));
        } else if (syntax instanceof Syntax.Parameter parameter) {
            return binding.parameters.value(parameter);
        } else if (syntax instanceof Syntax.Compare compare) {
            return compare(compare.operator(), compare.left(), compare.right());
        } else if (syntax instanceof Syntax.Call call) {
            return Calls.bind(this, call);
        } else if (syntax instanceof Syntax.Aggregate aggregate) {
            clause.checkAggregate(binding, syntax.at());
            state.aggregates++;
            return AggregateBinder.bind(new ExprBinder(binding, scope, Clause.AGGREGATE, state), aggregate);
        } else if (syntax instanceof Syntax.Junction junction) {
            List<Expr> operands = new ArrayList<>();
            for (Syntax operand : junction.operands()) {
                operands.add(condition(operand));
            }
            return junction.all() ? Typing.and(operands) : Typing.or(operands);
        } else if (syntax instanceof Syntax.Not not) {
            return Typing.not(condition(not.operand()));
        } else if (syntax instanceof Syntax.IsNull test) {
            return Typing.isNull(bind(test.operand()));
        }
        return specialForm(syntax);
    }

    private Expr specialForm(Syntax syntax) {
        if (syntax instanceof Syntax.In in) {
            return in(in);
        } else if (syntax instanceof Syntax.Case choice) {
            return choice(choice);
        } else if (syntax instanceof Syntax.Cast cast) {
            SqlType type = Typing.typeNamed(cast.type().name(), cast.type().arguments());
            Expr operand = bind(cast.operand(), type);
            return cast.lenient()
                    ? Typing.call("try_cast", List.of(operand, new Expr.Literal(null, type)))
                    : Typing.cast(operand, type);
        } else if (syntax instanceof Syntax.TypedText typed) {
            SqlType type = Typing.typeNamed(typed.type().name(), typed.type().arguments());
            return Constants.evaluate(Typing.cast(Typing.literal(typed.text()), type));
        } else if (syntax instanceof Syntax.Windowed windowed) {
            return windowed(windowed);
        } else if (syntax instanceof Syntax.Any any) {
            return SubqueryBinder.any(this, any).value();
        } else if (syntax instanceof Syntax.Exists exists) {
            return SubqueryBinder.exists(this, exists);
        } else if (syntax instanceof Syntax.Subquery subquery) {
            return SubqueryBinder.scalar(this, subquery);
        } else if (syntax instanceof Syntax.Interval) {
            throw binding.refuse(syntax.at(), "An INTERVAL on its own", "Add it to a date or time, or subtract it.");
        } else if (syntax instanceof Syntax.Row) {
            throw binding.refuse(syntax.at(), "A row as one value", "Compare it with a row, or list its values.");
        }
        throw binding.failure(
                syntax.at(),
                SqlState.SYNTAX,
                "Syntax error: * and ALL cannot be part of an expression. Name a column.");
    }

    /** Resolves a name to a column or else an alias, from the nearest scope outwards. */
    Output column(Syntax.Name name) {
        boolean bare = name.qualifier().isEmpty();
        Clause place = clause;
        for (NameScope level = scope; level != null; level = level.outer()) {
            Expr aliased = bare && !level.aliases().isEmpty() ? level.aliases().get(Names.fold(name.name())) : null;
            boolean aliasFirst = aliased != null && place == Clause.HAVING && !isGroupKey(name);
            NameScope.Place column = aliasFirst ? null : HiddenFileName.find(level, name, binding);
            if (column != null) {
                state.columnsRead++;
                Output output = column.output(!bare);
                binding.repeat(output.expr(), name.at());
                return output;
            } else if (aliased != null) {
                place.check(binding, name.at(), binding.repeat(aliased, name.at()));
                return new Output(name.name(), aliased);
            }
            place = Clause.SUBQUERY;
        }
        if (bare && BARE_FUNCTIONS.contains(Names.fold(name.name()))) {
            return new Output(name.name(), bind(new Syntax.Call(name.at(), Names.fold(name.name()), List.of(), false)));
        }
        throw scope.unknownColumn(name, binding);
    }

    private boolean isGroupKey(Syntax.Name name) {
        List<NameScope.Place> matches = scope.matches(name);
        return matches.size() == 1
                && state.groupBy.contains(matches.get(0).output(false).expr());
    }

    private Expr compare(Operator operator, Syntax left, Syntax right) {
        if (left instanceof Syntax.Row leftRow && right instanceof Syntax.Row rightRow) {
            return RowComparison.bind(this, operator, leftRow, rightRow);
        }
        Expr leftValue = bind(left);
        Expr rightValue = bind(right, leftValue.type());
        binding.parameters.expect(left, rightValue.type());
        return Typing.compare(operator, leftValue, rightValue);
    }

    private Expr in(Syntax.In in) {
        if (in.operand() instanceof Syntax.Row) {
            List<Expr> alternatives = new ArrayList<>();
            for (Syntax candidate : in.candidates()) {
                alternatives.add(compare(Operator.EQUAL, in.operand(), candidate));
            }
            return Typing.or(alternatives);
        }
        Expr operand = bind(in.operand());
        List<Expr> candidates = bindAll(in.candidates());
        binding.parameters.expect(in.operand(), candidates.get(0).type());
        binding.parameters.expectAll(in.candidates(), operand.type());
        return binding.repeat(Typing.in(operand, candidates), in.at());
    }

    private Expr choice(Syntax.Case choice) {
        List<Expr> conditions = new ArrayList<>();
        for (Syntax condition : choice.conditions()) {
            conditions.add(mask == null ? filter(condition) : condition(condition));
        }
        Expr bound = Typing.caseWhen(conditions, bindAll(choice.results()), bind(choice.otherwise()));
        binding.parameters.expectAll(choice.results(), bound.type());
        binding.parameters.expect(choice.otherwise(), bound.type());
        return bound;
    }

    private Expr windowed(Syntax.Windowed windowed) {
        clause.checkWindow(binding, windowed.at());
        state.windowFunctions++;
        return WindowBinder.bind(new ExprBinder(binding, scope, Clause.WINDOW, state, mask), windowed, state.windows);
    }

    Expr groupingId(Syntax.Call call) {
        clause.checkAggregate(binding, call.at());
        binding.rewrites("GROUPING");
        state.aggregates++;
        return new Expr.GroupingId(new ExprBinder(binding, scope, Clause.AGGREGATE, state).bindAll(call.arguments()));
    }
}
