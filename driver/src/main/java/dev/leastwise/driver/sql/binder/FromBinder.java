package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Select;
import dev.leastwise.driver.plan.Select.Output;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.sql.syntax.QuerySyntax;
import dev.leastwise.driver.sql.syntax.QuerySyntax.Alias;
import dev.leastwise.driver.sql.syntax.Syntax;
import dev.leastwise.engine.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Binds one FROM clause into sources and conditions, and merges each subquery that only joins, filters and projects. */
final class FromBinder {
    private final Binding binding;
    private final List<Source> sources = new ArrayList<>();
    private final List<Expr> conditions = new ArrayList<>();
    private List<OrderKey> innerOrder = List.of();
    private boolean joined;

    FromBinder(Binding binding) {
        this.binding = binding;
    }

    List<Source> sources() {
        return sources;
    }

    List<Expr> conditions() {
        return conditions;
    }

    /** Returns the order of a merged subquery that is the whole clause. */
    List<OrderKey> order() {
        return joined ? List.of() : innerOrder;
    }

    List<VisibleTable> bind(QuerySyntax.From from, NameScope outer) {
        if (from instanceof QuerySyntax.Named named) {
            return List.of(named(named, outer));
        } else if (from instanceof QuerySyntax.Nested nested) {
            Alias alias = nested.alias() != null
                    ? nested.alias()
                    : new Alias(nested.query().at(), "", List.of());
            return List.of(subquery(SelectBinder.bind(binding, nested.query(), outer), alias));
        } else if (from instanceof QuerySyntax.Group group) {
            return List.of(renamed(bind(group.from(), outer), group.alias()));
        }
        return join((QuerySyntax.Join) from, outer);
    }

    private VisibleTable named(QuerySyntax.Named named, NameScope outer) {
        Alias alias = named.alias() != null ? named.alias() : new Alias(named.at(), named.name(), List.of());
        for (NameScope scope = outer; scope != null; scope = scope.outer()) {
            QuerySyntax.Definition definition = scope.definition();
            if (definition != null && VisibleTable.sameName(definition.alias().name(), named.name())) {
                Select select = SelectBinder.bind(binding, definition.query(), Objects.requireNonNull(scope.outer()));
                return subquery(Queries.withOutputs(select, relabel(select.outputs(), definition.alias())), alias);
            }
        }
        VisibleTable table = add(binding.use(named.at(), named.name(), alias.name()), named.at());
        return alias.columns().isEmpty() ? table : renamed(List.of(table), alias);
    }

    private VisibleTable subquery(Select select, Alias alias) {
        List<Output> columns = relabel(select.outputs(), alias);
        if (select.grouped() || select.distinct() || Queries.isPaged(select) || Queries.isNumbered(select)) {
            Source derived = Queries.derived(binding, alias.at(), alias.name(), select, columns);
            add(derived, alias.at());
            return new VisibleTable(alias.name(), visible(List.of(new VisibleTable(derived)), alias.at()));
        }
        for (Source source : select.sources()) {
            add(source, alias.at());
        }
        conditions.addAll(select.where());
        innerOrder = select.order();
        return new VisibleTable(alias.name(), columns);
    }

    private VisibleTable add(Source source, int at) {
        if (sources.size() == Limits.TABLES) {
            throw binding.place(Limits.tooManyTables(), at);
        }
        sources.add(source);
        return new VisibleTable(source);
    }

    private VisibleTable renamed(List<VisibleTable> relations, Alias alias) {
        return new VisibleTable(alias.name(), relabel(visible(relations, alias.at()), alias));
    }

    private List<Output> visible(List<VisibleTable> relations, int at) {
        return Stars.expand(binding, NameScope.EMPTY.with(relations), new Syntax.Star(at, "", List.of()));
    }

    /** Applies an alias's column names, and turns repeated names into {@code id}, {@code id_1}, {@code id_2}. */
    private List<Output> relabel(List<Output> outputs, Alias alias) {
        if (alias.columns().size() > outputs.size()) {
            throw binding.failure(
                    alias.at(),
                    SqlState.SYNTAX,
                    alias.name() + " has " + outputs.size() + " columns, but "
                            + alias.columns().size() + " names are given. Remove some.");
        }
        UniqueNames names = new UniqueNames();
        List<Output> relabelled = new ArrayList<>(outputs.size());
        for (int i = 0; i < outputs.size(); i++) {
            String label = i < alias.columns().size()
                    ? alias.columns().get(i)
                    : outputs.get(i).label();
            relabelled.add(new Output(names.claim(label), outputs.get(i).expr()));
        }
        return relabelled;
    }

    private List<VisibleTable> join(QuerySyntax.Join join, NameScope outer) {
        joined = true;
        NameScope left = outer.with(bind(join.left(), outer));
        NameScope right = left.with(bind(join.right(), left));
        List<VisibleTable> both = new ArrayList<>(left.relations());
        for (VisibleTable relation : right.relations()) {
            for (VisibleTable earlier : left.relations()) {
                if (!relation.alias().isEmpty() && earlier.isCalled(relation.alias(), false)) {
                    throw binding.failure(
                            join.at(),
                            SqlState.AMBIGUOUS_NAME,
                            "Two tables are called " + relation.alias() + ". Give each an alias of its own.");
                }
            }
            both.add(relation);
        }
        for (Syntax.Name name : join.natural() ? commonNames(join.at(), left, right) : join.using()) {
            equate(name, left, right);
        }
        if (join.on() != null) {
            ExprBinder on = new ExprBinder(binding, outer.with(both), Clause.ON, new SelectState());
            Queries.addConjuncts(conditions, on.filter(join.on()));
        }
        return both;
    }

    private List<Syntax.Name> commonNames(int at, NameScope left, NameScope right) {
        List<Syntax.Name> common = new ArrayList<>();
        for (Output column : visible(left.relations(), at)) {
            Syntax.Name name = new Syntax.Name(at, "", column.label());
            if (!right.matches(name).isEmpty()) {
                common.add(name);
            }
        }
        if (common.isEmpty()) {
            throw binding.failure(
                    at,
                    SqlState.UNKNOWN_COLUMN,
                    "The sides of this NATURAL JOIN have no column name in common. Use ON, or CROSS JOIN.");
        }
        return common;
    }

    private void equate(Syntax.Name name, NameScope left, NameScope right) {
        NameScope.Place kept = usingColumn(name, left, "left");
        NameScope.Place copy = usingColumn(name, right, "right");
        copy.relation().hide(copy.column());
        try {
            Expr leftValue = binding.repeat(kept.output().expr(), name.at());
            Expr rightValue = binding.repeat(copy.output().expr(), name.at());
            Queries.addConjuncts(conditions, Typing.compare(Operator.EQUAL, leftValue, rightValue));
        } catch (Failure failure) {
            throw binding.place(failure, name.at());
        }
    }

    private NameScope.Place usingColumn(Syntax.Name name, NameScope side, String which) {
        NameScope.Place place = side.find(name, binding);
        if (place == null) {
            List<String> known = visible(side.relations(), name.at()).stream()
                    .map(Output::label)
                    .toList();
            throw binding.failure(
                    name.at(),
                    SqlState.UNKNOWN_COLUMN,
                    "The " + which + " side of this join has no column " + name.name() + "."
                            + Names.suggestion(name.name(), known));
        }
        return place;
    }
}
