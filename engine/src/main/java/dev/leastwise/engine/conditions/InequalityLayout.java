package dev.leastwise.engine.conditions;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.recipe.Relation;
import dev.leastwise.engine.recipe.Relations;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** One way to hand the inequalities of a case to an index. */
final class InequalityLayout {

    private final Map<String, Set<Coding>> codings = new HashMap<>();
    private final List<String> ranking;
    private final boolean rectangles;
    private final List<RankedJoin.Limit> limits = new ArrayList<>();
    private final List<RankedJoin.Band> bands = new ArrayList<>();

    private InequalityLayout(
            Goal goal, List<String> rankedBy, List<ScoreInequality> inequalities, List<RankedJoin.Band> bands) {
        this.rectangles = goal.rectangles();
        this.ranking = rankedBy.stream()
                .map(variable -> use(new Coding(variable, goal.mirrored(), false)))
                .toList();
        goal.grouping().forEach(variable -> use(Coding.plain(variable)));
        for (RankedJoin.Band band : bands) {
            Stream.of(band.low(), band.variable(), band.high()).forEach(variable -> use(Coding.plain(variable)));
            this.bands.add(band);
        }
        Map<Coding, Map<String, Boolean>> byBound = new LinkedHashMap<>();
        for (ScoreInequality inequality : inequalities) {
            byBound.computeIfAbsent(
                            new Coding(inequality.bound(), inequality.mirrored(), false),
                            bound -> new LinkedHashMap<>())
                    .merge(inequality.other(), inequality.strict(), Boolean::logicalOr);
        }
        byBound.forEach(this::addLimit);
    }

    /**
     * Returns the layouts worth trying, those that copy least first. The index itself chooses the side of a lone
     * inequality, but a sweep does not, and only a mirror lets several share an upper bound.
     */
    static List<InequalityLayout> candidates(
            List<Relation> relations, Goal goal, List<String> ranking, List<ScoreInequality> inequalities) {
        List<InequalityLayout> layouts = new ArrayList<>();
        List<ScoreInequality> plain = turned(relations, inequalities, false);
        List<ScoreInequality> unpaired = new ArrayList<>(plain);
        List<RankedJoin.Band> bands = takeBands(relations, unpaired);
        if (!bands.isEmpty()) {
            layouts.add(new InequalityLayout(goal, ranking, unpaired, bands));
        }
        Stream.of(plain, inequalities, turned(relations, inequalities, true))
                .distinct()
                .forEach(sides -> layouts.add(new InequalityLayout(goal, ranking, sides, List.of())));
        return layouts;
    }

    private static boolean flippable(List<Relation> relations, ScoreInequality inequality) {
        return !Relations.extent(relations, inequality.other()).nullable();
    }

    private static List<ScoreInequality> turned(
            List<Relation> relations, List<ScoreInequality> inequalities, boolean mirrored) {
        return inequalities.stream()
                .map(one -> one.mirrored() != mirrored && flippable(relations, one) ? one.flipped() : one)
                .toList();
    }

    /** Removes the pairs that bound one variable from both sides by the same relation. */
    private static List<RankedJoin.Band> takeBands(List<Relation> relations, List<ScoreInequality> inequalities) {
        List<RankedJoin.Band> bands = new ArrayList<>();
        List<ScoreInequality> usable =
                inequalities.stream().filter(one -> flippable(relations, one)).toList();
        for (ScoreInequality lower : usable) {
            for (ScoreInequality upper : usable) {
                if (lower.high().equals(upper.low())
                        && Relations.local(relations, List.of(lower.low(), upper.high()))
                        && inequalities.containsAll(List.of(lower, upper))) {
                    inequalities.removeAll(List.of(lower, upper));
                    bands.add(new RankedJoin.Band(
                            lower.low(), lower.strict(), lower.high(), upper.strict(), upper.high()));
                }
            }
        }
        return bands;
    }

    private void addLimit(Coding bound, Map<String, Boolean> strictness) {
        boolean strict = strictness.containsValue(true);
        List<String> variables = new ArrayList<>();
        strictness.forEach(
                (variable, own) -> variables.add(use(new Coding(variable, bound.mirrored(), strict && !own))));
        limits.add(new RankedJoin.Limit(use(bound), strict, variables));
    }

    private String use(Coding coding) {
        codings.computeIfAbsent(coding.variable(), variable -> new LinkedHashSet<>())
                .add(coding);
        return coding.name();
    }

    /**
     * Returns the forms in which every holder of a variable shows it. Giving them all to each holder keeps the shape of
     * the query as it was.
     */
    Set<Coding> codings(String variable, boolean joins) {
        return codings.getOrDefault(variable, joins ? Set.of(Coding.plain(variable)) : Set.of());
    }

    RankedJoin join(List<Atom> atoms) {
        return new RankedJoin(atoms, ranking, limits, bands, rectangles);
    }
}
