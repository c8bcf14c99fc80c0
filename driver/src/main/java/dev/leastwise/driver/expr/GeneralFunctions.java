package dev.leastwise.driver.expr;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.type.SqlType;
import java.util.List;

/** The functions that take any type. */
final class GeneralFunctions implements FunctionTable {
    @Override
    public Typing.Family family() {
        return Typing.Family.SYSTEM;
    }

    @Override
    public List<String> names() {
        return List.of("least", "greatest", "coalesce", "nullif", "if", "typeof", "try_cast", "is distinct from");
    }

    @Override
    public Expr bind(Arguments call) {
        return switch (call.name()) {
            case "least", "greatest" ->
                Choices.extreme(
                        call.name().equals("greatest"),
                        call.count(1, Integer.MAX_VALUE).operands());
            case "coalesce" -> Choices.coalesce(call.count(1, Integer.MAX_VALUE).operands());
            case "if" -> Choices.caseWhen(List.of(call.count(3, 3).get(0)), List.of(call.get(1)), call.get(2));
            case "typeof" -> Literals.of(call.count(1, 1).type(0).toString());
            case "try_cast" -> tryCast(call.count(2, 2));
            case "nullif" -> call.call(call.count(2, 2).type(0), call.get(0), compared(call, 1));
            default -> call.count(2, 2).call(SqlType.BOOLEAN, compared(call, 0), compared(call, 1));
        };
    }

    @Override
    public Cell compile(Operation op) {
        return switch (op.name) {
            case "coalesce" -> ChoiceCells.coalesce(op.type, op.operands);
            case "try_cast" -> Casts.tryCell(op.operand(0), op.type);
            case "nullif" -> ChoiceCells.nullIf(op.operand(0), op.operand(1));
            default -> LogicCells.isDistinct(op.operand(0), op.operand(1));
        };
    }

    private static Expr compared(Arguments call, int index) {
        return Coercion.cast(call.get(index), Comparisons.equalityType(call.title(), call.operands()));
    }

    private static Expr tryCast(Arguments call) {
        Casts.check(call.type(0), call.type(1));
        return call.type(0).equals(call.type(1)) ? call.get(0) : call.call(call.type(1), call.get(0));
    }
}
