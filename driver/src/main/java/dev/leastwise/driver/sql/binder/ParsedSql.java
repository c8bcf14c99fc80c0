package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.catalog.Catalog;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.plan.Command;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.planner.QueryPlanner;
import dev.leastwise.driver.sql.parser.StatementParser;
import dev.leastwise.driver.sql.parser.SyntaxCache;
import dev.leastwise.driver.sql.parser.Tokens;
import dev.leastwise.driver.sql.syntax.QuerySyntax;
import dev.leastwise.driver.sql.syntax.StatementSyntax;
import dev.leastwise.driver.type.SqlType;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;

/** One statement that has been parsed, to be bound any number of times, by any thread. */
public final class ParsedSql {
    private static final SyntaxCache CACHE = new SyntaxCache();

    private final Tokens tokens;
    private final StatementSyntax statement;

    private ParsedSql(Tokens tokens, StatementSyntax statement) {
        this.tokens = tokens;
        this.statement = statement;
    }

    /** Parses one statement, or fails with the place of the fault. A text seen lately is not parsed again. */
    public static ParsedSql parse(String sql) {
        Tokens tokens = new Tokens(sql);
        String shape = tokens.shape();
        StatementSyntax statement = CACHE.get(shape);
        if (statement == null) {
            try {
                statement = StatementParser.parse(tokens);
            } catch (StackOverflowError e) {
                throw tokens.tooDeep(0);
            }
            CACHE.put(shape, statement);
        }
        return new ParsedSql(tokens, statement);
    }

    public int parameterCount() {
        return statement.parameterCount();
    }

    /**
     * Resolves names, checks types, fills in the parameters and runs the planner's rules.
     *
     * @param tables finds a table by name, and is asked once for each name
     * @param countType the type of COUNT and ROW_NUMBER: BIGINT, or a DECIMAL once that has proved too narrow
     * @param seed of any random order
     */
    public Command bind(
            Function<String, Catalog.Entry> tables,
            List<Expr.Literal> parameters,
            SqlType countType,
            long seed,
            Work work) {
        if (parameters.size() != parameterCount()) {
            throw new Failure(
                    SqlState.WRONG_PARAMETERS,
                    "The SQL has " + parameterCount() + " parameters, but " + parameters.size()
                            + " values are given. Use a PreparedStatement, and set a value for each ?.");
        }
        return command(new Binding(tokens, tables, Parameters.of(parameters), countType, seed, work));
    }

    /** Binds without values, to learn the types of the result and of the parameters. */
    public Outline outline(Function<String, Catalog.Entry> tables, Work work) {
        return outline(tables, Collections.nCopies(parameterCount(), Expr.Literal.NULL), work);
    }

    /** The same, given the values of some parameters and NULL for the others. */
    public Outline outline(Function<String, Catalog.Entry> tables, List<Expr.Literal> known, Work work) {
        Parameters parameters = Parameters.unknown(known);
        Command command = command(new Binding(tokens, tables, parameters, SqlType.BIGINT, 0, work));
        return new Outline(command, parameters.types(), parameters.zones.zoned());
    }

    private Command command(Binding binding) {
        return switch (statement.kind()) {
            case RUN -> query(binding);
            case EXPLAIN -> new Command.Explain(query(binding), false);
            case EXPLAIN_ANALYZE -> new Command.Explain(query(binding), true);
            case DESCRIBE_TABLE ->
                new Command.Describe(
                        (Source.Scan) Plans.sources(query(binding).query()).get(0));
            case DESCRIBE_QUERY -> new Command.DescribeQuery(query(binding));
            case SHOW_TABLES -> new Command.ShowTables();
        };
    }

    private Command.Run query(Binding binding) {
        try {
            QuerySyntax syntax = Objects.requireNonNull(statement.query());
            BoundQuery bound = SelectBinder.bind(binding, syntax, NameScope.EMPTY);
            if (binding.restartIfRepeated()) {
                bound = SelectBinder.bind(binding, syntax, NameScope.EMPTY);
            }
            return new Command.Run(
                    QueryPlanner.plan(bound.plan()),
                    Lists.map(bound.outputs(), Output::label),
                    binding.hasSubqueries(),
                    binding.rewritten());
        } catch (StackOverflowError e) {
            throw tokens.tooDeep(0);
        }
    }

    /**
     * A statement whose parameters are NULLs.
     *
     * @param parameterTypes as each place suggests, or VARCHAR where it suggests nothing
     * @param zonedParameters the indexes, from 0, of those that meet a TIMESTAMP WITH TIME ZONE
     */
    public record Outline(Command command, List<SqlType> parameterTypes, Set<Integer> zonedParameters) {}
}
