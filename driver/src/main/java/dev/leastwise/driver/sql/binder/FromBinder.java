package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.UniqueNames;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.sql.syntax.QuerySyntax;
import dev.leastwise.driver.sql.syntax.QuerySyntax.Alias;
import dev.leastwise.driver.sql.syntax.Syntax;
import dev.leastwise.engine.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Binds a FROM clause. */
final class FromBinder {
    private final Binding binding;

    /** The rows of a FROM clause or of a part of one, with the tables that names can refer to. */
    record Bound(LogicalPlan rows, List<VisibleTable> tables) {
        static final Bound NONE = new Bound(new LogicalPlan.Values(), List.of());
    }

    FromBinder(Binding binding) {
        this.binding = binding;
    }

    Bound bind(QuerySyntax.From from, NameScope outer) {
        if (from instanceof QuerySyntax.Named named) {
            return named(named, outer);
        } else if (from instanceof QuerySyntax.Nested nested) {
            Alias alias = nested.alias() != null
                    ? nested.alias()
                    : new Alias(nested.query().at(), "", List.of());
            return subquery(SelectBinder.bind(binding, nested.query(), outer), alias, false);
        } else if (from instanceof QuerySyntax.Group group) {
            return renamed(bind(group.from(), outer), group.alias());
        }
        return join((QuerySyntax.Join) from, outer);
    }

    private Bound named(QuerySyntax.Named named, NameScope outer) {
        Alias alias = named.alias() != null ? named.alias() : new Alias(named.at(), named.name(), List.of());
        for (NameScope scope = outer; scope != null; scope = scope.outer()) {
            QuerySyntax.Definition definition = scope.definition();
            if (definition != null && VisibleTable.sameName(definition.alias().name(), named.name())) {
                BoundQuery query =
                        SelectBinder.bind(binding, definition.query(), Objects.requireNonNull(scope.outer()));
                // Any other WITH has the same rows however each use is planned.
                boolean shared = query.dependsOnItsPlan(query.rows())
                        && binding.isRepeated(definition.alias().at());
                return subquery(query.with(relabel(query.outputs(), definition.alias())), alias, shared);
            }
        }
        Source scan =
                HiddenFileName.addTo(binding.use(named.at(), named.name(), alias.name()), binding.tokens, named.at());
        Bound table = new Bound(scan, List.of(new VisibleTable(scan)));
        return alias.columns().isEmpty() ? table : renamed(table, alias);
    }

    private Bound subquery(BoundQuery written, Alias alias, boolean shared) {
        BoundQuery query = written.with(relabel(written.outputs(), alias));
        if (query.isTransparent()) {
            return new Bound(query.rows(), List.of(new VisibleTable(alias.name(), query.outputs())));
        } else if (query.readsOutside(query.plan())) {
            throw binding.refuseCorrelation(alias.at());
        }
        Source table = query.asTable(binding.newId(), alias.name(), shared);
        for (int i = 0; i < query.outputs().size(); i++) {
            binding.parameters.zones.exported(query.outputs().get(i).expr(), table.column(i));
        }
        return new Bound(
                table, List.of(new VisibleTable(alias.name(), visible(List.of(new VisibleTable(table)), alias.at()))));
    }

    private Bound renamed(Bound bound, Alias alias) {
        return new Bound(
                bound.rows(),
                List.of(new VisibleTable(alias.name(), relabel(visible(bound.tables(), alias.at()), alias))));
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

    private Bound join(QuerySyntax.Join join, NameScope outer) {
        Bound first = bind(join.left(), outer);
        NameScope left = outer.with(first.tables());
        Bound second = bind(join.right(), left);
        NameScope right = left.with(second.tables());
        if (Plans.sources(first.rows()).size() + Plans.sources(second.rows()).size() > Limits.TABLES) {
            throw binding.place(Limits.tooManyTables(), join.at());
        }
        List<Expr> conditions = new ArrayList<>();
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
            conditions.addAll(Exprs.conjuncts(equate(name, left, right)));
        }
        if (join.on() != null) {
            ExprBinder on = new ExprBinder(binding, outer.with(both), Clause.ON, new SelectState());
            conditions.addAll(Exprs.conjuncts(on.filter(join.on())));
        }
        return new Bound(
                new LogicalPlan.Join(LogicalPlan.Join.Kind.INNER, first.rows(), second.rows(), conditions), both);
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

    private Expr equate(Syntax.Name name, NameScope left, NameScope right) {
        NameScope.Place kept = usingColumn(name, left, "left");
        NameScope.Place copy = usingColumn(name, right, "right");
        copy.relation().hide(copy.column());
        try {
            Expr leftValue = binding.repeat(kept.output().expr(), name.at());
            Expr rightValue = binding.repeat(copy.output().expr(), name.at());
            return Typing.compare(Operator.EQUAL, leftValue, rightValue);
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
