package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.sql.syntax.Syntax;
import java.util.ArrayList;
import java.util.List;

/** Binds calls of scalar functions and operators. */
final class Calls {
    private Calls() {}

    static boolean isRandom(Syntax.Call call) {
        return (call.function().equals("random") || call.function().equals("rand"))
                && call.arguments().isEmpty();
    }

    static Expr bind(ExprBinder exprs, Syntax.Call call) {
        Binding binding = exprs.binding();
        if (isRandom(call)) {
            throw binding.refuse(
                    call.at(),
                    "random() in this place",
                    "It can be the only key of ORDER BY, which with LIMIT is a sample. Beside other keys, use ROW_NUMBER() OVER (ORDER BY random()).");
        } else if (WindowBinder.kindOf(call.function()) != null) {
            throw binding.refuse(call.at(), call.function() + "() without OVER", "Add OVER (ORDER BY ...).");
        } else if (call.function().equals("grouping") || call.function().equals("grouping_id")) {
            return exprs.groupingId(call);
        }
        Syntax translated = call.escaped() ? JdbcFunctions.translate(call) : null;
        if (translated != null) {
            return exprs.bind(translated);
        }
        Expr shifted = Intervals.shift(exprs, call);
        if (shifted != null) {
            return shifted;
        }
        try {
            return call.arguments().isEmpty() ? binding.callOnce(call.function()) : apply(exprs, call);
        } catch (Failure failure) {
            throw blameName(binding, call, failure);
        }
    }

    /** Blames a misspelt name before its arguments, and knows the aggregates among the names that may be meant. */
    private static Failure blameName(Binding binding, Syntax.Call call, Failure failure) {
        String written = binding.tokens.upper(call.at());
        if (!written.equalsIgnoreCase(call.function()) || !binding.tokens.is(call.at() + 1, "(")) {
            return failure;
        }
        List<String> known = new ArrayList<>(AggregateBinder.names());
        for (Typing.Family family : Typing.Family.values()) {
            known.addAll(Typing.functionNames(family));
        }
        return known.contains(written)
                ? failure
                : binding.failure(
                        call.at(),
                        SqlState.UNKNOWN_FUNCTION,
                        "There is no function " + call.function() + "." + Names.suggestion(written, known));
    }

    private static Expr apply(ExprBinder exprs, Syntax.Call call) {
        Binding binding = exprs.binding();
        List<Expr> operands = exprs.bindAll(call.arguments());
        binding.parameters.expectArguments(call, operands);
        if (call.function().equals("+")
                && operands.size() == 1
                && operands.get(0).type().isNumber()) {
            return operands.get(0);
        }
        Expr bound = Typing.call(call.function(), operands);
        // A function that is rewritten, as NULLIF is into CASE, may repeat its operands.
        return bound instanceof Expr.Case || bound instanceof Expr.Logical ? binding.repeat(bound, call.at()) : bound;
    }
}
