package dev.leastwise.driver.expr;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.expr.value.DatePart;
import dev.leastwise.driver.expr.value.Moments;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.type.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The functions that take a unit of time, and the operators on dates. */
final class DateArithmetic implements FunctionTable {
    /** The parts that are also functions, as in {@code YEAR(x)}. */
    private static final String PARTS = "millennium century decade year quarter month week weekofyear day dayofmonth"
            + " hour minute second millisecond microsecond nanosecond dayofweek weekday isodow dayofyear isoyear"
            + " yearweek epoch";

    @Override
    public Typing.Family family() {
        return Typing.Family.TIME_DATE;
    }

    @Override
    public List<String> names() {
        return List.of(("date_part date_trunc date_diff add_interval timestampadd " + PARTS).split(" ", -1));
    }

    @Override
    public Expr bind(Arguments call) {
        return switch (call.name()) {
            case "date_part" -> part(call.count(2, 2), part(call, 0), 1);
            case "date_trunc" -> {
                Expr value = timestamp(call.count(2, 2).moment(1, false));
                yield call.call(value.type(), unit(call, 0), value);
            }
            case "date_diff" -> difference(call.count(3, 3));
            case "add_interval" -> add(call.count(3, 3), 0, 2);
            case "timestampadd" -> add(call.count(3, 3), 2, 0);
            default -> part(call.count(1, 1), DatePart.named(call.name()), 0);
        };
    }

    @Override
    public Cell compile(Operation op) {
        Cell unit = op.operand(op.name.equals("add_interval") ? 2 : 0);
        if (!(unit.stored() instanceof String name)) {
            return new Held(op.type, null);
        }
        DatePart part = DatePart.named(name);
        Cell second = op.operand(1);
        return switch (op.name) {
            case "date_trunc" -> op.whole(() -> part.truncate(second));
            case "date_diff" -> op.whole(() -> part.between(second, op.operand(2)));
            case "add_interval" -> op.whole(() -> part.add(op.operand(0), second.whole));
            default -> part == DatePart.EPOCH ? op.real(() -> seconds(second)) : op.whole(() -> part.of(second));
        };
    }

    /** Types {@code +} or {@code -} with a DATE or a timestamp on one side. The result has that side first. */
    static Expr bindOperator(Arguments call) {
        boolean plus = call.name().equals("+");
        if (plus && !Moments.hasDate(call.type(0))) {
            return bindOperator(call.with(call.get(1), call.get(0)));
        }
        SqlType left = call.type(0);
        SqlType right = call.type(1);
        if (left.equals(SqlType.DATE) && plus && right.equals(SqlType.TIME)) {
            return call.call(SqlType.TIMESTAMP, call.get(0), call.get(1));
        } else if (left.isTimestamp() && Coercion.isNull(call.get(1))) {
            return new Expr.Literal(null, left);
        } else if (left.isTimestamp() || right.isTimestamp()) {
            throw new Failure(
                    SqlState.WRONG_TYPE,
                    "Cannot compute " + left + " " + call.name() + " " + right
                            + ". Add an INTERVAL to a timestamp, or use DATE_DIFF('second', start, end).");
        } else if (!plus && (right.equals(SqlType.DATE) || Coercion.isTextLiteral(call.get(1)))) {
            return call.signature(SqlType.BIGINT, 2, SqlType.DATE, SqlType.DATE);
        }
        return call.signature(SqlType.DATE, 2, SqlType.DATE, SqlType.BIGINT);
    }

    static Cell compileOperator(Operation op) {
        Cell date = op.operand(0);
        Cell other = op.operand(1);
        if (op.type.isTimestamp()) {
            return op.whole(() -> Moments.of(op.type, date.whole, other.whole));
        }
        return op.name.equals("+")
                ? op.whole(() -> Math.addExact(date.whole, other.whole))
                : op.whole(() -> Math.subtractExact(date.whole, other.whole));
    }

    private static Expr part(Arguments call, @Nullable DatePart part, int valueIndex) {
        Expr value = call.moment(valueIndex, part == null || part.isOfTime());
        SqlType type = part == DatePart.EPOCH ? SqlType.DOUBLE : SqlType.BIGINT;
        return Coercion.fold(new Expr.Call("date_part", List.of(literal(part), value), type));
    }

    private static Expr difference(Arguments call) {
        DatePart part = part(call, 0);
        if (call.type(1).equals(SqlType.TIME) || call.type(2).equals(SqlType.TIME)) {
            if (part == null || part.isOfTime()) {
                return call.call(SqlType.BIGINT, unit(call, 0), call.as(1, SqlType.TIME), call.as(2, SqlType.TIME));
            }
        }
        return call.call(SqlType.BIGINT, unit(call, 0), call.moment(1, false), call.moment(2, false));
    }

    private static Expr add(Arguments call, int valueIndex, int unitIndex) {
        Expr value = timestamp(call.moment(valueIndex, true));
        List<Expr> operands = List.of(value, call.as(1, SqlType.BIGINT), unit(call, unitIndex));
        return Coercion.fold(new Expr.Call("add_interval", operands, value.type()));
    }

    private static Expr timestamp(Expr moment) {
        return moment.type().equals(SqlType.DATE) ? Coercion.cast(moment, SqlType.TIMESTAMP) : moment;
    }

    private static Expr unit(Arguments call, int index) {
        DatePart part = part(call, index);
        if (part != null && !part.isUnit()) {
            throw new Failure(
                    SqlState.BAD_ARGUMENT,
                    call.title() + " needs a unit such as 'day' or 'month', not '" + part.sqlName() + "'.");
        }
        return literal(part);
    }

    /** Returns the part that an argument names, or null if the argument is NULL. */
    private static @Nullable DatePart part(Arguments call, int index) {
        if (Coercion.valueOf(call.get(index)) instanceof String name) {
            return DatePart.named(name);
        } else if (Coercion.isNull(call.get(index))) {
            return null;
        }
        throw call.mismatch(index, "a constant such as 'day'");
    }

    private static Expr literal(@Nullable DatePart part) {
        return new Expr.Literal(part == null ? null : part.sqlName(), SqlType.VARCHAR);
    }

    private static double seconds(Cell moment) {
        long tick = Moments.nanosPerTick(moment.type);
        return tick > Moments.NANOS_PER_SECOND
                ? (double) Moments.count(moment, Moments.NANOS_PER_SECOND)
                : moment.whole / ((double) Moments.NANOS_PER_SECOND / (double) tick);
    }
}
