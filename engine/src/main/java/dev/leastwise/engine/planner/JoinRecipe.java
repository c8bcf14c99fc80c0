package dev.leastwise.engine.planner;

import dev.leastwise.engine.Answers;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.answers.RankScale;
import dev.leastwise.engine.answers.RankedAnswers;
import dev.leastwise.engine.answers.ScannedAnswers;
import dev.leastwise.engine.conditions.Cover;
import dev.leastwise.engine.ranking.Ranking;
import dev.leastwise.engine.recipe.Workspace;
import dev.leastwise.engine.rows.FilterClause;
import dev.leastwise.engine.rows.IntTable;
import dev.leastwise.engine.rows.Slots;
import dev.leastwise.engine.ties.Tie;
import dev.leastwise.engine.ties.TieBroken;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * The choices made for a full acyclic query, and the building of its answers.
 *
 * @param indexed the clauses that the cover applies
 * @param scanned the clauses to test on each answer
 * @param values those of the first sort key
 */
record JoinRecipe(
        Problem problem,
        Ordering ordering,
        Cover cover,
        List<FilterClause> indexed,
        List<FilterClause> scanned,
        Ranges values,
        int smallTie,
        boolean largeTies) {
    Answers build(Workspace workspace) {
        Slots slots = problem.slots().apply(workspace);
        RankScale scale = ordering.scale(cover);
        List<IntTable> tables = ordering.leavesTies() ? workspace.load(problem.relations()) : List.of();
        Ranking ranking = ordering.build(cover, workspace, slots.width());
        if (ordering.leavesTies()) {
            Tie whole = new Tie(tables, indexed);
            TieBroken.Order order =
                    new TieBroken.Order(problem.order().get(0).score(), ordering.further(), smallTie, largeTies);
            ranking = new TieBroken(ranking, scale, whole, slots, order, new Replanner(slots, smallTie));
            workspace.keep(tables);
        }
        if (ordering.leavesTies() || !scanned.isEmpty()) {
            workspace.keep(slots.tables());
        }
        workspace.keep(ranking.bytes() + (scanned.isEmpty() ? 0 : ScannedAnswers.BYTES));
        RankedAnswers ranked = new RankedAnswers(ranking, scale, ordering.view(values), workspace.keptBytes());
        if (scanned.isEmpty()) {
            return ranked;
        }

        List<Supplier<Predicate<int[]>>> tests = scanned.stream()
                .sorted(Comparator.comparing(FilterClause::opaque))
                .map(clause -> clause.compile(slots))
                .toList();
        return new ScannedAnswers(
                ranked,
                () -> tests.stream().map(Supplier::get).reduce(Predicate::and).orElseThrow(),
                ordering.firstKey(slots));
    }
}
