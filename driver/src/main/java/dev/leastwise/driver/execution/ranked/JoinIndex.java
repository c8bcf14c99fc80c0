package dev.leastwise.driver.execution.ranked;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.engine.Access;
import dev.leastwise.engine.Answers;
import dev.leastwise.engine.Engine;
import dev.leastwise.engine.Plan;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.memory.LruCache;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The index of a join, as it is cached and shared between threads. */
public final class JoinIndex {
    /** Views of a lower rung remember counts and checkpoints of their own, so the latest few are kept. */
    private static final int KEPT_VIEWS = 8;

    private final JoinSpec spec;
    private final Access access;
    private final boolean countIsCheap;
    private final Answers answers;
    private final int[] @Nullable [] selections;
    private final @Nullable Column scoreValues;
    private final long bytes;
    private final LruCache<View, Answers> views = new LruCache<>(KEPT_VIEWS);

    /** What may differ between the queries that share an index. */
    record View(Ranges scores, boolean nullsFirst, boolean reversed) {}

    JoinIndex(JoinSpec spec, EncodedJoin encoded, Plan plan, Context context) {
        PlanNotes.report(plan, encoded, context.report());
        this.spec = spec;
        this.access = plan.access();
        this.answers = plan.build(context.memory());
        this.countIsCheap = plan.obstacles().stream().noneMatch(JoinIndex::takesAScan);
        context.report().countIndexBuilt();
        this.selections = encoded.selections();
        this.scoreValues = spec.order().isEmpty()
                ? null
                : encoded.valuesOf(spec.order().get(0).expr());
        this.bytes = answers.bytes() + encoded.bytes() + (scoreValues == null ? 0 : scoreValues.bytes());
    }

    static JoinIndex build(JoinSpec spec, List<Expr> alsoLoad, Context context) {
        EncodedJoin encoded = new EncodedJoin(spec, List.of(), alsoLoad, context);
        return new JoinIndex(spec, encoded, Engine.plan(encoded.query(), context.memory()), context);
    }

    JoinSpec spec() {
        return spec;
    }

    private static boolean takesAScan(Plan.Obstacle obstacle) {
        return obstacle.cause() == Plan.Cause.OPAQUE_CONDITION || obstacle.cause() == Plan.Cause.CONFLICTING_CONDITION;
    }

    /** Returns whether counting the answers costs less than visiting them. */
    public boolean countIsCheap() {
        return countIsCheap;
    }

    Access access() {
        return access;
    }

    Answers answers() {
        return answers;
    }

    /** Returns for each source the rows of its table that the answers count among, or null for all. */
    public int[] @Nullable [] selections() {
        return selections;
    }

    /** Returns the value of each code of the first sort key. */
    public Column scoreValues() {
        return Objects.requireNonNull(scoreValues);
    }

    long bytes() {
        return bytes;
    }

    Answers view(View view) {
        return access == Access.DIRECT ? derive(view) : views.get(view, this::derive);
    }

    private Answers derive(View view) {
        Answers derived = view.scores().equals(Ranges.ALL) ? answers : answers.within(view.scores());
        derived = view.nullsFirst() ? derived.withNullsFirst(true) : derived;
        return view.reversed() ? derived.reversed() : derived;
    }
}
