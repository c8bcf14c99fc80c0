package dev.leastwise.engine.answers;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Cursor;
import dev.leastwise.engine.ranking.Ranking;
import dev.leastwise.engine.rows.RowMap;
import dev.leastwise.engine.rows.ScoreReader;
import java.util.List;

/** Disjoint rankings as one: by descending rank, then by part. A jump searches the summed counts; a step merges. */
public final class Union extends RankSum implements Ranking {
    private final List<Part> parts;
    private final int width;

    /**
     * One branch of a union.
     *
     * @param rank reads the rank from the rows of the branch's own cursor
     * @param map turns those into the rows of the union
     */
    public record Part(Ranking ranking, ScoreReader rank, RowMap map) {}

    private Union(List<Part> parts, int ceiling, int width) {
        super(parts.stream().map(Part::ranking).toList(), ceiling);
        this.parts = parts;
        this.width = width;
    }

    /** Returns the union, which for one part with the right rows is that part's own ranking. */
    public static Ranking of(List<Part> parts, int ceiling, int width) {
        if (parts.size() != 1) {
            return new Union(parts, ceiling, width);
        }
        Part only = parts.get(0);
        if (only.map().isIdentity()) {
            return only.ranking();
        }
        return new ForwardingRanking(only.ranking()) {
            @Override
            public Cursor cursor(Budget budget) {
                return new MappedCursor(super.cursor(budget), only.map());
            }
        };
    }

    @Override
    public Cursor cursor(Budget budget) {
        return new UnionCursor(this, parts, width, budget);
    }

    @Override
    public long bytes() {
        return parts.stream().mapToLong(part -> part.ranking().bytes()).sum();
    }
}
