package dev.leastwise.driver.format.parquet.metadata;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/**
 * Reads Thrift's compact protocol. Unlike the generated classes, it checks each length against the bytes that are
 * left, builds nothing for the fields that are skipped, and loads no logger.
 *
 * <p>A struct is read by {@code for (int id = in.firstField(); id != END; id = in.nextField(id))}.
 */
public final class ThriftReader {
    static final int END = Integer.MIN_VALUE;

    private static final int TRUE = 1;
    private static final int FALSE = 2;
    private static final int BYTE = 3;
    private static final int I16 = 4;
    private static final int I32 = 5;
    private static final int I64 = 6;
    private static final int DOUBLE = 7;
    private static final int BINARY = 8;
    private static final int LIST = 9;
    private static final int SET = 10;
    private static final int MAP = 11;
    private static final int STRUCT = 12;
    private static final int UUID = 13;
    private static final int DEEPEST = 32;

    private final ByteBuffer in;

    /** The wire type of the value that comes next. */
    private int type = STRUCT;

    public ThriftReader(ByteBuffer in) {
        this.in = in;
    }

    int firstField() {
        expect(type == STRUCT);
        return nextField(0);
    }

    int nextField(int previous) {
        int header = in.get() & 0xff;
        if (header == 0) {
            // In a list of structs, another follows.
            type = STRUCT;
            return END;
        }
        type = header & 0x0f;
        return header >>> 4 == 0 ? (short) Varints.zigzag(in) : previous + (header >>> 4);
    }

    boolean bool() {
        expect(type == TRUE || type == FALSE);
        return type == TRUE;
    }

    long int64() {
        expect(type >= BYTE && type <= I64);
        return type == BYTE ? in.get() : Varints.zigzag(in);
    }

    int int32() {
        long value = int64();
        expect(value == (int) value);
        return (int) value;
    }

    String string() {
        expect(type == BINARY);
        int length = length();
        int start = in.position();
        advance(length);
        return new String(PageBuffer.array(in), start, length, StandardCharsets.UTF_8);
    }

    /** Starts a list, and returns its size. */
    int list() {
        expect(type == LIST || type == SET);
        int header = in.get() & 0xff;
        type = header & 0x0f;
        return header >>> 4 == 15 ? length() : header >>> 4;
    }

    void skip() {
        skip(0);
    }

    private void skip(int depth) {
        CorruptData.unless(depth < DEEPEST, "the metadata is nested too deeply");
        switch (type) {
            case TRUE, FALSE -> {}
            case BYTE, I16, I32, I64 -> int64();
            case DOUBLE -> advance(Double.BYTES);
            case UUID -> advance(2 * Long.BYTES);
            case BINARY -> advance(length());
            case LIST, SET -> {
                int size = list();
                int elementType = type;
                for (int i = 0; i < size; i++) {
                    skipElement(elementType, depth);
                }
            }
            case MAP -> {
                int size = length();
                int types = size == 0 ? 0 : in.get() & 0xff;
                for (int i = 0; i < size; i++) {
                    skipElement(types >>> 4, depth);
                    skipElement(types & 0x0f, depth);
                }
            }
            case STRUCT -> {
                for (int id = firstField(); id != END; id = nextField(id)) {
                    skip(depth + 1);
                }
            }
            default -> expect(false);
        }
    }

    private void skipElement(int elementType, int depth) {
        type = elementType == TRUE || elementType == FALSE ? BYTE : elementType;
        skip(depth + 1);
    }

    /** Reads the number of things that follow, each of which takes at least a byte. */
    private int length() {
        int length = Varints.count(in, Integer.MAX_VALUE);
        if (length > in.remaining()) {
            throw new BufferUnderflowException();
        }
        return length;
    }

    private void advance(int bytes) {
        if (bytes > in.remaining()) {
            throw new BufferUnderflowException();
        }
        in.position(in.position() + bytes);
    }

    private static void expect(boolean expected) {
        CorruptData.unless(expected, "a field of the metadata has the wrong type");
    }
}
