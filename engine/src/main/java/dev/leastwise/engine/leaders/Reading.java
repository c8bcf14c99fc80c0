package dev.leastwise.engine.leaders;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.hypergraph.Hypergraph;
import dev.leastwise.engine.rows.Extent;
import dev.leastwise.engine.rows.IntTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One way to read the sort keys from the atoms, such that an answer's code for a key is the largest of its terms. That
 * is so for a key in one atom, and for a descending LEAST with NULL first. Any other key has a reading for each atom
 * that may decide it, and one for NULL.
 *
 * @param owns true in exactly one reading of each answer, which gives its true codes. No other gives smaller ones
 */
record Reading(List<Term> terms, Predicate<int[]> owns) {
    /** The code of a row that takes no part in a reading. */
    static final int UNFIT = Contest.LAST + 1;

    /** What the rows of one atom give to the sort key at {@code index}. */
    record Term(int index, SortKey key, int atom, int[][] columns, int nullCode, boolean onlyNull) {
        int code(int row) {
            int value = columns[0][row];
            for (int i = 1; i < columns.length; i++) {
                value = extreme(value, columns[i][row]);
            }
            return codeOf(value);
        }

        int codeOf(int value) {
            return value == Atom.NULL ? nullCode : onlyNull ? UNFIT : Contest.code(key, value);
        }

        /** Reads the values of some rows of a relation. The rows lie far apart, and short loops overlap their cache misses. */
        void read(IntTable.Origin origin, int[] rows, int size, int[] values) {
            int[] first = columns[0];
            for (int i = 0; i < size; i++) {
                values[i] = first[origin.row(rows[i])];
            }
            for (int column = 1; column < columns.length; column++) {
                for (int i = 0; i < size; i++) {
                    values[i] = extreme(values[i], columns[column][origin.row(rows[i])]);
                }
            }
        }

        private int extreme(int one, int other) {
            // NULL is the least value when signed and the greatest when unsigned, so each extreme skips it.
            int flip = key.score().greatest() ? 0 : Integer.MAX_VALUE;
            return Math.max(one ^ flip, other ^ flip) ^ flip;
        }

        Term withNull(int code, boolean only) {
            return new Term(index, key, atom, columns, code, only);
        }
    }

    /** Returns the readings of one sort key. */
    static List<Reading> of(Contest contest, int index, Budget budget) {
        List<Term> terms = terms(contest, index);
        SortKey key = terms.get(0).key();
        int nullCode = Contest.code(key, Atom.NULL);
        if (terms.size() == 1) {
            return List.of(plain(List.of(terms.get(0).withNull(nullCode, false))));
        }
        boolean nullable = terms.stream()
                .flatMap(term -> Stream.of(term.columns()))
                .allMatch(column -> Extent.of(column, budget).nullable());
        boolean bottleneck = isBottleneck(contest, index);
        if (bottleneck && (!nullable || key.nullsFirst())) {
            return List.of(plain(terms));
        }
        List<Reading> readings = new ArrayList<>();
        for (int i = 0; i < terms.size(); i++) {
            readings.add(bottleneck ? firstNotNull(terms, i) : firstBest(terms, i));
        }
        if (nullable) {
            readings.add(plain(
                    terms.stream().map(term -> term.withNull(nullCode, true)).toList()));
        }
        return readings;
    }

    /** Returns whether a key is the worst of the values in several atoms, as a descending LEAST is. */
    static boolean isBottleneck(Contest contest, int index) {
        SortKey key = contest.query().order().get(index);
        return key.descending() != key.score().greatest()
                && terms(contest, index).size() > 1;
    }

    /** Splits a key by atom. Each term skips NULL. */
    static List<Term> terms(Contest contest, int index) {
        SortKey key = contest.query().order().get(index);
        Hypergraph graph = Hypergraph.of(contest.query().atoms());
        int holder = graph.holder(key.score().variables());
        Map<Integer, List<String>> byAtom = new TreeMap<>();
        for (String variable : key.score().variables()) {
            byAtom.computeIfAbsent(holder >= 0 ? holder : graph.holder(List.of(variable)), atom -> new ArrayList<>())
                    .add(variable);
        }
        List<Term> terms = new ArrayList<>();
        byAtom.forEach((atom, variables) -> terms.add(new Term(
                index, key, atom, contest.slots().tables().get(atom).columns(variables), Contest.FIRST, false)));
        return terms;
    }

    static Reading plain(List<Term> terms) {
        return new Reading(terms, rows -> true);
    }

    private static Reading firstNotNull(List<Term> terms, int first) {
        return plain(IntStream.range(0, terms.size())
                .mapToObj(i -> terms.get(i).withNull(i == first ? UNFIT : Contest.FIRST, i < first))
                .toList());
    }

    private static Reading firstBest(List<Term> terms, int first) {
        Term[] rivals = terms.stream().map(term -> term.withNull(UNFIT, false)).toArray(Term[]::new);
        return new Reading(List.of(rivals[first]), rows -> {
            int own = rivals[first].code(rows[rivals[first].atom()]);
            for (int i = 0; i < rivals.length; i++) {
                int code = rivals[i].code(rows[rivals[i].atom()]);
                if (code < own || (code == own && i < first)) {
                    return false;
                }
            }
            return true;
        });
    }

    /** Returns the reading of this one's keys and of another's. */
    Reading and(Reading other) {
        return new Reading(Stream.concat(terms.stream(), other.terms.stream()).toList(), owns.and(other.owns));
    }
}
