package dev.leastwise.driver.execution.ranked;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.ScoreTerms;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Operator;
import dev.leastwise.engine.Ranges;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A condition across tables in a form that the engine has, but still over terms and not over their codes. */
sealed interface CrossCondition {
    /** Returns the lists of terms that are compared with one another, and so need one encoding each. */
    List<List<Expr>> compared();

    /** Returns the scores that terms are compared with. */
    List<ScoreTerms> scores();

    /**
     * Returns the engine's condition, or null if it must be tested on each row after all.
     *
     * @param passing gives the codes of a score that pass, or null if they cannot be told
     */
    @Nullable
    Condition encode(JoinVariables variables, Function<Within, @Nullable Ranges> passing);

    /** {@code term operator score}. */
    record Compare(Expr term, Operator operator, ScoreTerms score) implements CrossCondition {
        @Override
        public List<List<Expr>> compared() {
            return List.of(Lists.concat(score.terms(), List.of(term)));
        }

        @Override
        public List<ScoreTerms> scores() {
            return List.of(score);
        }

        @Override
        public Condition encode(JoinVariables variables, Function<Within, @Nullable Ranges> passing) {
            return new Condition.Compare(variables.nameOf(term), operator, variables.scoreOf(score));
        }
    }

    /** A predicate that is a function of one score. */
    record Within(Expr predicate, Expr score) implements CrossCondition {
        private ScoreTerms terms() {
            return Objects.requireNonNull(ScoreTerms.of(score));
        }

        @Override
        public List<List<Expr>> compared() {
            return List.of(terms().terms());
        }

        @Override
        public List<ScoreTerms> scores() {
            return List.of();
        }

        @Override
        public @Nullable Condition encode(JoinVariables variables, Function<Within, @Nullable Ranges> passing) {
            Ranges codes = passing.apply(this);
            return codes == null ? null : new Condition.Within(variables.scoreOf(terms()), codes);
        }
    }

    /** AND if {@code all}, and otherwise OR. */
    record Junction(boolean all, List<CrossCondition> parts) implements CrossCondition {
        @Override
        public List<List<Expr>> compared() {
            return parts.stream().flatMap(part -> part.compared().stream()).toList();
        }

        @Override
        public List<ScoreTerms> scores() {
            return parts.stream().flatMap(part -> part.scores().stream()).toList();
        }

        @Override
        public @Nullable Condition encode(JoinVariables variables, Function<Within, @Nullable Ranges> passing) {
            List<Condition> conditions = new ArrayList<>();
            for (CrossCondition part : parts) {
                Condition condition = part.encode(variables, passing);
                if (condition == null) {
                    return null;
                }
                conditions.add(condition);
            }
            return all ? new Condition.All(conditions) : new Condition.Any(conditions);
        }
    }
}
