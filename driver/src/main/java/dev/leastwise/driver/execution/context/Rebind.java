package dev.leastwise.driver.execution.context;

import dev.leastwise.driver.type.SqlType;
import java.math.BigDecimal;
import java.math.BigInteger;

/** Ends an execution that found a type to be wider than the one it was bound to, so that it is bound again. */
public final class Rebind extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int countDigits;

    private Rebind(int countDigits) {
        super(null, null, false, false);
        this.countDigits = countDigits;
    }

    /** Reading a column showed that its sample was too narrow. */
    public static Rebind forWiderColumn() {
        return new Rebind(0);
    }

    /** Returns a count or a row number in the stored form of its type, or asks for a wider type. */
    public static Object storedCount(BigInteger count, SqlType type) {
        if (type.storage() == SqlType.Storage.LONG && count.bitLength() < Long.SIZE) {
            return count.longValue();
        }
        BigDecimal decimal = new BigDecimal(count);
        if (type.storage() == SqlType.Storage.LONG || decimal.precision() > type.precision()) {
            throw new Rebind(decimal.precision());
        }
        return decimal;
    }

    /** Returns the digits that counts need, or 0 if a column is the cause. */
    public int countDigits() {
        return countDigits;
    }
}
