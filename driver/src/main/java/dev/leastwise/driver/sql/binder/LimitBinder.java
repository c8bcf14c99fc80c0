package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.sql.syntax.Syntax;
import dev.leastwise.driver.type.SqlType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/** Works out the numbers of LIMIT and OFFSET. */
final class LimitBinder {
    private static final SqlType WHOLE = SqlType.decimal(38, 0);

    private LimitBinder() {}

    /** Returns null if there is no such clause, or if its value is NULL. */
    static @Nullable BigInteger rows(Binding binding, @Nullable Syntax syntax, String clause) {
        if (syntax == null) {
            return null;
        } else if (syntax instanceof Syntax.Numeral && binding.tokens.isWholeNumber(syntax.at())) {
            return new BigInteger(binding.tokens.value(syntax.at()));
        }
        binding.parameters.expect(syntax, SqlType.BIGINT);
        Expr bound = new ExprBinder(binding, NameScope.EMPTY, Clause.PAGING, new SelectState()).bind(syntax);
        if (!Constants.isConstant(bound)) {
            throw binding.refuse(syntax.at(), "A subquery in " + clause, "Run it first, and pass its value for a ?.");
        }
        BigDecimal rows;
        try {
            rows = Constants.number(bound, WHOLE);
        } catch (Failure failure) {
            throw binding.place(failure, syntax.at());
        }
        if (rows != null && rows.signum() < 0) {
            throw binding.failure(
                    syntax.at(), SqlState.BAD_ARGUMENT, clause + " cannot be negative, but is " + rows + ".");
        }
        return rows == null ? null : rows.setScale(0, RoundingMode.HALF_UP).toBigInteger();
    }
}
