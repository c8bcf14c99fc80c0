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
import dev.leastwise.driver.plan.Nulls;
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

    /** Whether every subquery must have columns of its own, as the keys of grouping sets must. */
    private final boolean veils;

    /** The rows of a FROM clause or of a part of one, with the tables that names can refer to. */
    record Bound(LogicalPlan rows, List<VisibleTable> tables) {
        static final Bound NONE = new Bound(new LogicalPlan.Values(), List.of());
    }

    FromBinder(Binding binding, boolean veils) {
        this.binding = binding;
        this.veils = veils;
    }

    /** Takes whether an outer join may put NULLs in place of these rows. */
    Bound bind(QuerySyntax.From from, NameScope outer, boolean padded) {
        if (from instanceof QuerySyntax.Named named) {
            return named(named, outer, padded);
        } else if (from instanceof QuerySyntax.Nested nested) {
            Alias alias = nested.alias() != null
                    ? nested.alias()
                    : new Alias(nested.query().at(), "", List.of());
            return subquery(
                    SelectBinder.bind(binding, nested.query(), outer),
                    alias,
                    nested.query().at(),
                    padded);
        } else if (from instanceof QuerySyntax.Group group) {
            return renamed(bind(group.from(), outer, padded), group.alias());
        } else if (from instanceof QuerySyntax.Listed listed) {
            return whole(SetBinder.bind(binding, listed, outer), listed.at());
        } else if (from instanceof QuerySyntax.Combined combined) {
            return whole(SetBinder.bind(binding, combined, outer), combined.at());
        }
        return join((QuerySyntax.Join) from, outer, padded);
    }

    /** Takes what stands for a whole query, so that its labels are the query's own. */
    private Bound whole(BoundQuery query, int at) {
        if (Plans.readsOutside(query.plan())) {
            throw binding.refuseCorrelation(at);
        }
        return new Bound(query.rows(), List.of(new VisibleTable("", query.outputs())));
    }

    private Bound named(QuerySyntax.Named named, NameScope outer, boolean padded) {
        Alias alias = named.alias() != null ? named.alias() : new Alias(named.at(), named.name(), List.of());
        for (NameScope scope = outer; scope != null; scope = scope.outer()) {
            QuerySyntax.Definition definition = scope.definition();
            if (definition != null && VisibleTable.sameName(definition.alias().name(), named.name())) {
                BoundQuery query =
                        SelectBinder.bind(binding, definition.query(), Objects.requireNonNull(scope.outer()));
                // Any other WITH has the same rows however each use is planned.
                if (BoundQuery.dependsOnItsPlan(query.rows())) {
                    binding.sources.use(definition.alias().at());
                }
                return subquery(
                        query.with(relabel(query.outputs(), definition.alias())),
                        alias,
                        definition.alias().at(),
                        padded);
            }
        }
        Source scan =
                HiddenFileName.addTo(binding.use(named.at(), named.name(), alias.name()), binding.tokens, named.at());
        Bound table = new Bound(binding.sources.add(scan), List.of(new VisibleTable(scan)));
        return alias.columns().isEmpty() ? table : renamed(table, alias);
    }

    /** Takes the token that tells this subquery from others. */
    private Bound subquery(BoundQuery written, Alias alias, int origin, boolean padded) {
        BoundQuery query = written.with(relabel(written.outputs(), alias));
        // An output such as a constant would keep its value in a row that has no partner.
        boolean transparent = query.isTransparent()
                && (!padded
                        || query.outputs().stream()
                                .allMatch(output -> Nulls.spreadTo(output.expr(), Plans.ids(query.rows()))));
        if (transparent && !veils) {
            return new Bound(
                    called(alias.name(), query.rows()), List.of(new VisibleTable(alias.name(), query.outputs())));
        } else if (Plans.readsOutside(query.plan())) {
            throw binding.refuseCorrelation(alias.at());
        }
        Source.Subquery table = query.asTable(binding.newId(), alias.name(), binding.sources.isShared(origin));
        binding.sources.addSubquery(table, origin, transparent);
        for (int i = 0; i < query.outputs().size(); i++) {
            binding.parameters.zones.exported(query.outputs().get(i).expr(), table.column(i));
        }
        return new Bound(
                table, List.of(new VisibleTable(alias.name(), visible(List.of(new VisibleTable(table)), alias.at()))));
    }

    /** Gives a union the name by which messages can speak of it. */
    private static LogicalPlan called(String alias, LogicalPlan rows) {
        return rows instanceof Source.Union union && !alias.isEmpty()
                ? new Source.Union(union.id(), alias, union.branches(), union.fields(), false)
                : rows;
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

    private Bound join(QuerySyntax.Join join, NameScope outer, boolean padded) {
        LogicalPlan.Join.Kind kind = join.kind();
        Bound first = bind(join.left(), outer, padded || kind.keepsRight());
        NameScope left = outer.with(first.tables());
        Bound second = bind(join.right(), kind.keepsRight() ? outer : left, padded || kind.keepsLeft());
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
            conditions.addAll(Exprs.conjuncts(equate(name, left, right, kind)));
        }
        if (join.on() != null) {
            ExprBinder on = new ExprBinder(binding, outer.with(both), Clause.ON, new SelectState());
            conditions.addAll(Exprs.conjuncts(on.filter(join.on())));
        }
        LogicalPlan rows = new LogicalPlan.Join(kind, first.rows(), second.rows(), conditions);
        if (kind == LogicalPlan.Join.Kind.FULL && Plans.readsOutside(rows)) {
            throw binding.refuseCorrelation(join.at());
        } else if (kind != LogicalPlan.Join.Kind.INNER) {
            binding.rewrites(kind + " JOIN");
        }
        return new Bound(rows, both);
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

    private Expr equate(Syntax.Name name, NameScope left, NameScope right, LogicalPlan.Join.Kind kind) {
        NameScope.Place kept = usingColumn(name, left, "left");
        NameScope.Place copy = usingColumn(name, right, "right");
        copy.relation().hide(copy.column());
        try {
            Expr leftValue = binding.repeat(kept.output(false).expr(), name.at());
            Expr rightValue = binding.repeat(copy.output(false).expr(), name.at());
            if (kind.keepsRight()) {
                kept.relation()
                        .standFor(
                                kept.column(),
                                kind.keepsLeft()
                                        ? Typing.call("coalesce", List.of(leftValue, rightValue))
                                        : rightValue);
            }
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
