package dev.leastwise.driver.session;

import dev.leastwise.driver.plan.Command;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Select;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.type.SqlType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The columns that each kind of statement gives. */
final class Headings {
    private static final List<String> DESCRIBE = List.of("column_name", "column_type", "read_as");
    private static final List<String> SHOW_TABLES = List.of("name");

    private Headings() {}

    static List<Result.Heading> of(Command command) {
        if (command instanceof Command.Run run) {
            return of(run.select(), !run.hadSubqueries());
        }
        List<String> labels = command instanceof Command.Explain
                ? Explanation.COLUMNS
                : command instanceof Command.ShowTables ? SHOW_TABLES : DESCRIBE;
        return labels.stream()
                .map(label -> new Result.Heading(label, SqlType.VARCHAR, "", label))
                .toList();
    }

    private static List<Result.Heading> of(Select select, boolean withOrigins) {
        List<Result.Heading> headings = new ArrayList<>(select.outputs().size());
        for (Select.Output output : select.outputs()) {
            String table = "";
            String column = output.label();
            if (withOrigins && output.expr() instanceof Expr.ColumnRef ref) {
                Source.Stored source = soleUseOfTable(select.sources(), ref.source());
                if (source != null) {
                    table = source.name();
                    column = source.fields().get(ref.column()).name();
                }
            }
            headings.add(new Result.Heading(output.label(), output.expr().type(), table, column));
        }
        return headings;
    }

    private static Source.@Nullable Stored soleUseOfTable(List<Source> sources, int id) {
        Source.Stored found = null;
        for (Source source : sources) {
            if (source.id() == id && source instanceof Source.Stored stored) {
                found = stored;
            }
        }
        for (Source source : sources) {
            if (found != null
                    && source.id() != id
                    && source instanceof Source.Stored other
                    && other.name().equals(found.name())) {
                return null;
            }
        }
        return found;
    }
}
