package dev.leastwise.driver.endtoend.wide;

import dev.leastwise.driver.endtoend.wide.Term.Fact;
import java.util.List;
import java.util.stream.Stream;

/** What an expression may be made of: columns, or after grouping, keys and aggregates. */
record Scope(List<Term> terms) {
    static final Scope EMPTY = new Scope(List.of());

    Scope plus(List<Term> more) {
        return new Scope(Stream.concat(terms.stream(), more.stream()).toList());
    }

    List<Term> of(Type type) {
        return terms.stream().filter(term -> term.type() == type).toList();
    }

    List<Term> of(Fact fact) {
        return terms.stream().filter(term -> term.fact() == fact).toList();
    }

    boolean isReadBy(Term expression) {
        return terms.stream().anyMatch(term -> expression.sql().contains(term.sql()));
    }

    /** Returns the terms that are safe to divide by or to cast only because some rows were excluded. */
    List<Term> guarded() {
        return terms.stream()
                .filter(term -> term.fact() == Fact.GUARDED_DIVISOR || term.fact() == Fact.GUARDED_DIGITS)
                .toList();
    }

    Scope without(Term term) {
        return new Scope(
                terms.stream().filter(other -> !other.sql().equals(term.sql())).toList());
    }

    /** Returns the part that a subquery may refer to. */
    Scope columns() {
        return new Scope(terms.stream().filter(Term::isColumn).toList());
    }

    /** Returns the scope of the rows that are left once those where {@code term} is zero are gone. */
    Scope withoutZeroIn(Term term) {
        Scope guarded = plus(List.of(term.knownAs(Fact.GUARDED_DIVISOR)));
        return guarded.plus(terms.stream()
                .filter(text -> RandomTables.spells(text, term))
                .map(text -> text.knownAs(Fact.GUARDED_DIGITS))
                .toList());
    }
}
