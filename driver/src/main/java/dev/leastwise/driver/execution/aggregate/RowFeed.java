package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.cursor.ColumnCells;
import dev.leastwise.driver.execution.ranked.EncodedJoin;
import dev.leastwise.driver.execution.ranked.JoinSpec;
import dev.leastwise.driver.execution.ranked.LoadedColumns;
import dev.leastwise.driver.execution.ranked.Terms;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.Select;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.engine.Engine;
import dev.leastwise.engine.Operator;
import dev.leastwise.engine.Tally;
import dev.leastwise.engine.parallel.Parallel;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Serves groups and operands that all lie in one table: each of its rows is taken once, weighted by the number of
 * answers that it is part of.
 *
 * @param source the id of that table
 */
record RowFeed(List<Source> sources, List<Expr> where, List<Expr> groupBy, int source) implements Feed {
    /** Returns the feed of one table, or null if a group key cannot be read from it. */
    static @Nullable RowFeed of(Select select, int source) {
        List<Expr> keys = new ArrayList<>();
        for (Expr key : select.groupBy()) {
            Expr moved = Exprs.replace(
                    key,
                    part -> part instanceof Expr.ColumnRef column ? equalColumn(column, source, select.where()) : null);
            if (!Terms.isConstant(moved) && !(Terms.isTerm(moved) && Terms.sourceOf(moved) == source)) {
                return null;
            }
            keys.add(moved);
        }
        return new RowFeed(select.sources(), select.where(), keys, source);
    }

    /** Returns a column of {@code source} that the joins make equal to {@code column}, or null. */
    private static @Nullable Expr equalColumn(Expr.ColumnRef column, int source, List<Expr> where) {
        List<Expr.ColumnRef> reached = new ArrayList<>(List.of(column));
        for (int i = 0; i < reached.size(); i++) {
            Expr.ColumnRef next = reached.get(i);
            if (next.source() == source) {
                return next;
            }
            for (Expr condition : where) {
                if (condition instanceof Expr.Compare compare
                        && compare.operator() == Operator.EQUAL
                        && compare.left() instanceof Expr.ColumnRef left
                        && compare.right() instanceof Expr.ColumnRef right
                        && (left.equals(next) || right.equals(next))) {
                    Expr.ColumnRef other = left.equals(next) ? right : left;
                    if (!reached.contains(other)) {
                        reached.add(other);
                    }
                }
            }
        }
        return null;
    }

    @Override
    public boolean run(List<Expr.Aggregate> aggregates, GroupTable groupTable, Context context) {
        List<Expr> read = new ArrayList<>(groupBy);
        aggregates.forEach(aggregate -> read.add(aggregate.operand()));
        EncodedJoin encoded = new EncodedJoin(JoinSpec.rankedBy(sources, where, null), List.of(), read, context);
        int atom = sources.stream().map(Source::id).toList().indexOf(source);
        Tally weights = encoded.summarize(query -> Engine.participation(query, atom, context.memory()), context);
        if (weights == null) {
            return false;
        }
        LoadedColumns inputs = LoadedColumns.load(sources, where, read, context);
        int[] current = new int[sources.size()];
        GroupTable.Intake intake = groupTable.intake(
                inputs.compile(groupBy, ColumnCells.at(encoded.selections(), current)),
                aggregates,
                operand -> inputs.compile(List.of(operand), ColumnCells.at(encoded.selections(), current))
                        .get(0),
                context.memory());
        Weight weight = new Weight();
        for (int i = 0; i < weights.size(); i++) {
            if (i % Parallel.CHUNK == 0) {
                context.memory().checkpoint();
            }
            current[atom] = weights.value(i);
            intake.add(intake.group(), weight.set(weights, i));
        }
        return true;
    }
}
