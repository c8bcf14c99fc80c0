package dev.leastwise.driver.execution.top;

import dev.leastwise.driver.cache.Sized;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.encode.SelectedRows;
import dev.leastwise.driver.execution.ranked.EncodedJoin;
import dev.leastwise.driver.execution.ranked.LoadedColumns;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.engine.Atom;
import dev.leastwise.engine.hypergraph.JoinTree;
import dev.leastwise.engine.memory.Reservation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The one pass over the input that ranked enumeration needs, as it is cached. Immutable. */
public final class SumTree {
    final WeightedSum sum;
    final List<SummandValues> summands = new ArrayList<>();

    /** Each after its parent. Made-up rows have none. */
    final List<SumStage> stages = new ArrayList<>();

    private boolean enumerable;

    private SumTree(WeightedSum sum) {
        this.sum = sum;
    }

    /**
     * Weighs the rows of a join, unless it has a cycle or the sum is not monotone over their values.
     *
     * @param encoded its tables, with their own filters and the equalities between them
     * @param preferred the slots of all tables. They become stages in this order, as far as a join tree allows
     */
    static Sized<SumTree> of(
            WeightedSum sum, RankedJoin join, EncodedJoin encoded, List<Integer> preferred, Context context) {
        SumTree tree = new SumTree(sum);
        Map<Integer, Integer> parents =
                JoinTree.parentsFromBelow(encoded.query().atoms(), preferred);
        tree.enumerable = parents != null;
        if (parents == null || !encoded.isReal()) {
            return new Sized<>(tree, 0);
        }
        Reservation memory = new Reservation(context.memory());
        Boolean grown = Failure.unlessAValueFails(() -> tree.grow(join, encoded, parents, memory, context));
        return Boolean.TRUE.equals(grown) ? new Sized<>(tree, memory.reserved()) : new Sized<>(new SumTree(sum), 0);
    }

    boolean canEnumerate() {
        return enumerable;
    }

    private boolean grow(
            RankedJoin join, EncodedJoin encoded, Map<Integer, Integer> parents, Reservation memory, Context context) {
        List<Atom> atoms = encoded.query().atoms();
        List<Expr> terms = Lists.map(sum.summands, WeightedSum.Summand::term);
        List<Integer> slots =
                Lists.map(terms, term -> Lists.map(join.sources(), Source::id).indexOf(Terms.sourceOf(term)));
        LoadedColumns loaded = LoadedColumns.load(join.sources(), join.where(), terms, context);
        for (int i = 0; i < terms.size(); i++) {
            int slot = slots.get(i);
            int rowCount = loaded.rowCount(join.sources().get(slot), context);
            SelectedRows values = loaded.evaluate(terms.get(i), rowCount, encoded.selections()[slot], context.memory());
            summands.add(new SummandValues(sum, sum.summands.get(i), values, memory));
        }
        if (!new SumBounds(sum, summands).isMonotone()) {
            return false;
        }
        parents.forEach((slot, parent) -> {
            @Nullable SummandValues[] own = new SummandValues[terms.size()];
            for (int i = 0; i < own.length; i++) {
                own[i] = slots.get(i).equals(slot) ? summands.get(i) : null;
            }
            List<SumStage> children = Lists.filter(stages, stage -> stage.parent == slot);
            stages.add(0, new SumStage(atoms, slot, parent, children, own, memory));
        });
        return true;
    }
}
