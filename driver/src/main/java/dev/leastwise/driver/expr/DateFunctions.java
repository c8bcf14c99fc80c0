package dev.leastwise.driver.expr;

import static dev.leastwise.driver.type.SqlType.BIGINT;
import static dev.leastwise.driver.type.SqlType.DATE;
import static dev.leastwise.driver.type.SqlType.DOUBLE;
import static dev.leastwise.driver.type.SqlType.TIME;
import static dev.leastwise.driver.type.SqlType.TIMESTAMP;
import static dev.leastwise.driver.type.SqlType.TIMESTAMP_TZ;
import static dev.leastwise.driver.type.SqlType.VARCHAR;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.expr.value.DatePattern;
import dev.leastwise.driver.expr.value.Moments;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.type.SqlType;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAdjusters;
import java.util.List;

/** The functions that make, read and print dates and times. */
final class DateFunctions implements FunctionTable {
    private static final double MICROS_PER_SECOND = 1e6;

    @Override
    public Typing.Family family() {
        return Typing.Family.TIME_DATE;
    }

    @Override
    public List<String> names() {
        return List.of(("now current_date current_time localtimestamp date dayname monthname last_day make_date"
                        + " make_time make_timestamp to_timestamp epoch_ms strftime strptime")
                .split(" ", -1));
    }

    @Override
    public Expr bind(Arguments call) {
        return switch (call.name()) {
            case "now" -> now(call, TIMESTAMP_TZ);
            case "current_date" -> now(call, DATE);
            case "current_time" -> now(call, TIME);
            case "localtimestamp" -> now(call, TIMESTAMP);
            case "date" -> Coercion.cast(call.count(1, 1).get(0), DATE);
            case "dayname", "monthname" -> call.call(VARCHAR, call.count(1, 1).moment(0, false));
            case "last_day" -> call.call(DATE, call.count(1, 1).moment(0, false));
            case "make_date" -> call.signature(DATE, 3, BIGINT, BIGINT, BIGINT);
            case "make_time" -> call.signature(TIME, 3, BIGINT, BIGINT, DOUBLE);
            case "make_timestamp" -> call.signature(TIMESTAMP, 6, BIGINT, BIGINT, BIGINT, BIGINT, BIGINT, DOUBLE);
            case "to_timestamp" -> call.signature(TIMESTAMP_TZ, 1, DOUBLE);
            case "epoch_ms" ->
                call.count(1, 1).type(0).isNumber()
                        ? call.signature(TIMESTAMP, 1, BIGINT)
                        : call.call(BIGINT, call.moment(0, true));
            case "strftime" -> {
                int value = Moments.hasDate(call.count(2, 2).type(1)) ? 1 : 0;
                yield call.call(VARCHAR, call.moment(value, false), call.as(1 - value, VARCHAR));
            }
            default -> {
                boolean zoned = Coercion.valueOf(call.count(2, 2).get(1)) instanceof String format
                        && new DatePattern(format).hasOffset();
                yield call.signature(zoned ? TIMESTAMP_TZ : TIMESTAMP, 2, VARCHAR, VARCHAR);
            }
        };
    }

    private static Expr now(Arguments call, SqlType type) {
        call.count(0, 0);
        long micros = ChronoUnit.MICROS.between(Instant.EPOCH, call.now());
        return Coercion.cast(new Expr.Literal(micros, TIMESTAMP_TZ), type);
    }

    @Override
    public Cell compile(Operation op) {
        Cell value = op.operand(0);
        return switch (op.name) {
            case "dayname" ->
                op.object(() -> DatePattern.title(Moments.date(value).getDayOfWeek()));
            case "monthname" ->
                op.object(() -> DatePattern.title(Moments.date(value).getMonth()));
            case "last_day" ->
                op.whole(() -> Moments.date(value)
                        .with(TemporalAdjusters.lastDayOfMonth())
                        .toEpochDay());
            case "make_date" -> op.whole(() -> day(op));
            case "make_time" -> op.whole(() -> nanoOfDay(op, 0));
            case "make_timestamp" -> op.whole(() -> Moments.of(op.type, day(op), nanoOfDay(op, 3)));
            case "to_timestamp" -> op.whole(() -> Casts.toLong(Math.rint(value.real * MICROS_PER_SECOND)));
            case "epoch_ms" ->
                op.type.isTimestamp()
                        ? op.whole(() ->
                                Math.multiplyExact(value.whole, Moments.NANOS_PER_MILLI / Moments.NANOS_PER_MICRO))
                        : op.whole(() -> Moments.roundedCount(value, Moments.NANOS_PER_MILLI));
            default -> formatted(op, value);
        };
    }

    private static Cell formatted(Operation op, Cell value) {
        Compiled<DatePattern> pattern = new Compiled<>((format, noOptions) -> new DatePattern(format));
        return op.name.equals("strftime")
                ? op.object(() -> pattern.get(op.text(1), "")
                        .print(Moments.date(value).atTime(LocalTime.ofNanoOfDay(Moments.nanoOfDay(value)))))
                : op.whole(() -> Moments.of(op.type, pattern.get(op.text(1), "").parse(op.text(0))));
    }

    private static long day(Operation op) {
        return LocalDate.of(field(op, 0), field(op, 1), field(op, 2)).toEpochDay();
    }

    private static long nanoOfDay(Operation op, int first) {
        double seconds = op.operand(first + 2).real;
        LocalTime time = LocalTime.of(
                field(op, first), field(op, first + 1), Math.toIntExact(Casts.toLong(Math.floor(seconds))));
        return time.toNanoOfDay() + Math.round(seconds % 1 * MICROS_PER_SECOND) * Moments.NANOS_PER_MICRO;
    }

    private static int field(Operation op, int index) {
        return Math.toIntExact(op.operand(index).whole);
    }
}
