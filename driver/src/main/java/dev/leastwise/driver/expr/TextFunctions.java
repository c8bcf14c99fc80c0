package dev.leastwise.driver.expr;

import static dev.leastwise.driver.type.SqlType.BIGINT;
import static dev.leastwise.driver.type.SqlType.BOOLEAN;
import static dev.leastwise.driver.type.SqlType.INTEGER;
import static dev.leastwise.driver.type.SqlType.VARBINARY;
import static dev.leastwise.driver.type.SqlType.VARCHAR;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.expr.value.TextSearch;
import dev.leastwise.driver.expr.value.Texts;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.type.Bytes;
import dev.leastwise.driver.type.SqlType;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntPredicate;

/** The functions of text. */
final class TextFunctions implements FunctionTable {
    @Override
    public Typing.Family family() {
        return Typing.Family.STRING;
    }

    @Override
    public List<String> names() {
        return List.of(("|| concat concat_ws length octet_length lower upper reverse trim ltrim rtrim substring left"
                        + " right replace repeat space lpad rpad strpos locate contains starts_with ends_with"
                        + " split_part ascii chr encode decode")
                .split(" ", -1));
    }

    @Override
    public Expr bind(Arguments call) {
        return switch (call.name()) {
            case "||" -> {
                call.count(2, 2);
                yield joined(
                        call, call.type(0).equals(VARBINARY) && call.type(1).equals(VARBINARY) ? VARBINARY : VARCHAR);
            }
            case "concat" -> joined(call.count(1, Integer.MAX_VALUE), VARCHAR);
            case "concat_ws" -> joined(call.count(2, Integer.MAX_VALUE), VARCHAR);
            case "length" -> call.signature(BIGINT, 1, VARCHAR);
            case "octet_length" ->
                call.signature(BIGINT, 1, call.count(1, 1).type(0).equals(VARBINARY) ? VARBINARY : VARCHAR);
            case "trim", "ltrim", "rtrim" -> call.signature(VARCHAR, 1, VARCHAR, VARCHAR);
            case "substring" -> call.signature(VARCHAR, 2, VARCHAR, BIGINT, BIGINT);
            case "left", "right", "repeat" -> call.signature(VARCHAR, 2, VARCHAR, BIGINT);
            case "replace" -> call.signature(VARCHAR, 3, VARCHAR, VARCHAR, VARCHAR);
            case "lpad", "rpad" -> call.signature(VARCHAR, 2, VARCHAR, BIGINT, VARCHAR);
            case "strpos" -> call.signature(BIGINT, 2, VARCHAR, VARCHAR);
            case "locate" -> call.signature(BIGINT, 2, VARCHAR, VARCHAR, BIGINT);
            case "contains", "starts_with", "ends_with" -> call.signature(BOOLEAN, 2, VARCHAR, VARCHAR);
            case "split_part" -> call.signature(VARCHAR, 3, VARCHAR, VARCHAR, BIGINT);
            case "ascii" -> call.signature(INTEGER, 1, VARCHAR);
            case "encode" -> call.signature(VARBINARY, 1, VARCHAR);
            case "decode" -> {
                if (call.size() > 2) {
                    throw new Failure(
                            SqlState.WRONG_TYPE,
                            "DECODE takes 1 to 2 arguments, and turns bytes into text. To choose among values, write CASE x WHEN a THEN b ELSE c END.");
                }
                yield call.signature(VARCHAR, 1, VARBINARY, VARCHAR);
            }
            case "chr", "space" -> call.signature(VARCHAR, 1, BIGINT);
            default -> call.signature(VARCHAR, 1, VARCHAR);
        };
    }

    private static Expr joined(Arguments call, SqlType type) {
        return call.call(type, Coercion.castAll(call.operands(), type).toArray(new Expr[0]));
    }

    @Override
    public Cell compile(Operation op) {
        Cell first = op.operand(0);
        Cell second = op.operand(1);
        Cell third = op.operand(2);
        int count = op.operands.length;
        return switch (op.name) {
            case "||" -> op.object(() -> append(first.object, second.object));
            case "concat" -> new Operation(op.name, VARCHAR).object(() -> join("", op.operands, 0));
            case "concat_ws" -> new Operation(op.name, VARCHAR, first).object(() -> join(op.text(0), op.operands, 1));
            case "encode" -> op.object(() -> new Bytes(Texts.bytes(first.object)));
            case "decode" ->
                op.object(() -> Texts.decode(Texts.bytes(first.object), count > 1 ? op.text(1) : "strict"));
            case "length" -> op.whole(() -> Texts.length(op.text(0)));
            case "octet_length" -> op.whole(() -> Texts.bytes(first.object).length);
            case "lower" -> op.object(() -> Texts.lower(op.text(0)));
            case "upper" -> op.object(() -> Texts.upper(op.text(0)));
            case "reverse" -> op.object(() -> Texts.reverse(op.text(0)));
            case "trim", "ltrim", "rtrim" -> trim(op);
            case "substring" ->
                op.object(() -> Texts.substring(op.text(0), second.whole, count > 2 ? third.whole : Long.MAX_VALUE));
            case "left" -> op.object(() -> Texts.left(op.text(0), second.whole));
            case "right" -> op.object(() -> Texts.right(op.text(0), second.whole));
            case "replace" -> op.object(() -> Texts.replace(op.text(0), op.text(1), op.text(2)));
            case "repeat" -> op.object(() -> Texts.repeat(op.text(0), second.whole));
            case "space" -> op.object(() -> Texts.repeat(" ", first.whole));
            case "lpad", "rpad" ->
                op.object(() ->
                        Texts.pad(op.text(0), second.whole, count > 2 ? op.text(2) : " ", op.name.equals("lpad")));
            case "strpos" -> op.whole(() -> Texts.position(op.text(0), op.text(1), 1));
            case "locate" -> op.whole(() -> Texts.position(op.text(1), op.text(0), count > 2 ? third.whole : 1));
            case "contains" -> op.truth(() -> TextSearch.indexOf(op.text(0), op.text(1), 0) >= 0);
            case "starts_with" -> op.truth(() -> op.text(0).startsWith(op.text(1)));
            case "ends_with" -> op.truth(() -> op.text(0).endsWith(op.text(1)));
            case "split_part" -> op.object(() -> Texts.splitPart(op.text(0), op.text(1), third.whole));
            case "ascii" -> op.whole(() -> op.text(0).isEmpty() ? 0 : op.text(0).codePointAt(0));
            default -> op.object(() -> Texts.character(first.whole));
        };
    }

    private static Cell trim(Operation op) {
        IntPredicate unwanted = op.operands.length == 1
                ? c -> Character.getType(c) == Character.SPACE_SEPARATOR
                : c -> TextSearch.isAmong(c, op.text(1));
        boolean leading = !op.name.equals("rtrim");
        boolean trailing = !op.name.equals("ltrim");
        return op.object(() -> Texts.trim(op.text(0), unwanted, leading, trailing));
    }

    private static Object append(Object left, Object right) {
        if (left instanceof String head && right instanceof String tail) {
            Texts.checkLength((long) head.length() + tail.length());
            return head + tail;
        }
        byte[] head = Texts.bytes(left);
        byte[] tail = Texts.bytes(right);
        byte[] both = Arrays.copyOf(head, Texts.checkLength((long) head.length + tail.length));
        System.arraycopy(tail, 0, both, head.length, tail.length);
        return new Bytes(both);
    }

    /** Evaluates the parts from {@code first} on, and joins those that are not NULL. */
    private static String join(String separator, Cell[] parts, int first) {
        StringJoiner text = new StringJoiner(separator);
        for (int i = first; i < parts.length; i++) {
            if (parts[i].evaluate()) {
                Texts.checkLength(text.add((String) parts[i].object).length());
            }
        }
        return text.toString();
    }
}
