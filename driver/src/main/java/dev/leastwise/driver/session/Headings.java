package dev.leastwise.driver.session;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.plan.Command;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.type.SqlType;
import java.util.ArrayList;
import java.util.List;

/** The columns that each kind of statement gives. */
final class Headings {
    private static final List<String> DESCRIBE = List.of("column_name", "column_type", "read_as");
    private static final List<String> SHOW_TABLES = List.of("name");

    private Headings() {}

    static List<Result.Heading> of(Command command) {
        if (command instanceof Command.Run run) {
            List<Source> sources = run.hadSubqueries() ? List.of() : Plans.sources(run.query());
            List<Result.Heading> headings = new ArrayList<>(run.labels().size());
            for (Expr output : run.query().outputs()) {
                headings.add(heading(run.labels().get(headings.size()), output, sources));
            }
            return headings;
        }
        List<String> labels = command instanceof Command.Explain
                ? Explanation.COLUMNS
                : command instanceof Command.ShowTables ? SHOW_TABLES : DESCRIBE;
        return Lists.map(labels, label -> new Result.Heading(label, SqlType.VARCHAR, "", label));
    }

    /** Names the table of a plain column, which may be a group key, if the query uses that table only once. */
    private static Result.Heading heading(String label, Expr expr, List<Source> sources) {
        int id = expr instanceof Expr.ColumnRef ref ? ref.source() : -1;
        for (Source source : sources) {
            if (source.id() == id && source instanceof Source.Subquery step) {
                return heading(label, step.inward().apply(expr), Plans.sources(step.query()));
            } else if (source.id() == id && source instanceof Source.Scan scan && uses(sources, scan.name()) == 1) {
                Field field = scan.fields().get(((Expr.ColumnRef) expr).column());
                return new Result.Heading(label, expr.type(), scan.name(), field.name());
            }
        }
        return new Result.Heading(label, expr.type(), "", label);
    }

    private static int uses(List<Source> sources, String table) {
        return Lists.filter(
                        sources,
                        source -> source instanceof Source.Scan scan
                                && scan.name().equals(table))
                .size();
    }
}
