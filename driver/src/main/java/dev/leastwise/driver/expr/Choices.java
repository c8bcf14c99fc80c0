package dev.leastwise.driver.expr;

import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.type.SqlType;
import java.util.ArrayList;
import java.util.List;

/** Types the expressions that pick one of their operands, and drops operands that can never be picked. */
final class Choices {
    private Choices() {}

    static Expr caseWhen(List<Expr> conditions, List<Expr> results, Expr otherwise) {
        List<Expr> all = new ArrayList<>(results);
        all.add(otherwise);
        SqlType type = Coercion.commonType("CASE", all);
        List<Expr> tests = new ArrayList<>();
        List<Expr> values = new ArrayList<>();
        Expr last = otherwise;
        for (int i = 0; i < conditions.size(); i++) {
            Expr test = Coercion.cast(conditions.get(i), SqlType.BOOLEAN);
            if (Coercion.same(test, Expr.Literal.TRUE)) {
                last = results.get(i);
                break;
            } else if (!(test instanceof Expr.Literal)) {
                tests.add(test);
                values.add(Coercion.cast(results.get(i), type));
            }
        }
        last = Coercion.cast(last, type);
        return tests.isEmpty() ? last : new Expr.Case(List.copyOf(tests), List.copyOf(values), last, type);
    }

    static Expr coalesce(List<Expr> operands) {
        SqlType type = Coercion.commonType("COALESCE", operands);
        List<Expr> kept = new ArrayList<>();
        for (Expr operand : Coercion.castAll(operands, type)) {
            if (!Coercion.isNull(operand)) {
                kept.add(operand);
                if (operand instanceof Expr.Literal) {
                    break;
                }
            }
        }
        return kept.size() < 2 ? onlyOne(kept, type) : new Expr.Call("coalesce", List.copyOf(kept), type);
    }

    static Expr extreme(boolean greatest, List<Expr> operands) {
        SqlType type = Coercion.commonType(greatest ? "GREATEST" : "LEAST", operands);
        List<Expr> kept = new ArrayList<>();
        for (Expr operand : Coercion.castAll(operands, type)) {
            if (operand instanceof Expr.Extreme inner && inner.greatest() == greatest) {
                kept.addAll(inner.operands());
            } else if (!Coercion.isNull(operand)) {
                kept.add(operand);
            }
        }
        return kept.size() < 2
                ? onlyOne(kept, type)
                : Coercion.fold(new Expr.Extreme(greatest, List.copyOf(kept), type));
    }

    private static Expr onlyOne(List<Expr> operands, SqlType type) {
        return operands.isEmpty() ? new Expr.Literal(null, type) : operands.get(0);
    }
}
