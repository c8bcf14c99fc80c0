package dev.leastwise.driver.expr;

import static dev.leastwise.driver.type.SqlType.BIGINT;
import static dev.leastwise.driver.type.SqlType.BOOLEAN;
import static dev.leastwise.driver.type.SqlType.VARCHAR;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.expr.value.LikePattern;
import dev.leastwise.driver.expr.value.Regex;
import dev.leastwise.driver.plan.Expr;
import java.util.List;

/** LIKE and regular expressions. */
final class PatternFunctions implements FunctionTable {
    @Override
    public Typing.Family family() {
        return Typing.Family.STRING;
    }

    @Override
    public List<String> names() {
        return List.of("like", "ilike", "regexp_matches", "regexp_full_match", "regexp_replace", "regexp_extract");
    }

    @Override
    public Expr bind(Arguments call) {
        return switch (call.name()) {
            case "regexp_replace" -> call.signature(VARCHAR, 3, VARCHAR, VARCHAR, VARCHAR, VARCHAR);
            case "regexp_extract" -> call.signature(VARCHAR, 2, VARCHAR, VARCHAR, BIGINT, VARCHAR);
            default -> call.signature(BOOLEAN, 2, VARCHAR, VARCHAR, VARCHAR);
        };
    }

    @Override
    public Cell compile(Operation op) {
        if (op.name.endsWith("like")) {
            boolean anyCase = op.name.equals("ilike");
            Compiled<LikePattern> like = new Compiled<>((pattern, escape) -> new LikePattern(pattern, escape, anyCase));
            return op.truth(() -> like.get(op.text(1), optional(op, 2)).matches(op.text(0)));
        }
        Compiled<Regex> regex = new Compiled<>(Regex::new);
        return switch (op.name) {
            case "regexp_matches" ->
                op.truth(() -> regex.get(op.text(1), optional(op, 2)).isIn(op.text(0)));
            case "regexp_full_match" ->
                op.truth(() -> regex.get(op.text(1), optional(op, 2)).isAll(op.text(0)));
            case "regexp_replace" ->
                op.object(() -> regex.get(op.text(1), optional(op, 3)).replace(op.text(0), op.text(2)));
            default ->
                op.object(() -> regex.get(op.text(1), optional(op, 3))
                        .extract(op.text(0), op.operands.length > 2 ? op.operand(2).whole : 0));
        };
    }

    private static String optional(Operation op, int index) {
        return index < op.operands.length ? op.text(index) : "";
    }
}
