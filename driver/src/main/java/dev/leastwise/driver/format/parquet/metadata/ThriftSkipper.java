package dev.leastwise.driver.format.parquet.metadata;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.UUID;

/** Moves past values in Thrift's compact form. Thrift's own way makes an object for every field that it passes. */
final class ThriftSkipper {
    private static final int TRUE = 1;
    private static final int FALSE = 2;
    private static final int BYTE = 3;
    private static final int SHORT = 4;
    private static final int INT = 5;
    private static final int LONG = 6;
    private static final int DOUBLE = 7;
    private static final int BINARY = 8;
    private static final int LIST = 9;
    private static final int SET = 10;
    private static final int MAP = 11;
    private static final int STRUCT = 12;
    private static final int UUID = 13;

    /** How deep metadata may nest, whether it is read or skipped. */
    static final int DEEPEST = 32;

    private final byte[] bytes;
    private final int limit;
    private int at;

    private ThriftSkipper(ByteBuffer in, int type) {
        this.bytes = PageBuffer.array(in);
        this.limit = in.limit();
        this.at = in.position();
        value(type, DEEPEST);
    }

    static int endOfStruct(ByteBuffer in) {
        return new ThriftSkipper(in, STRUCT).at;
    }

    static int endOfList(ByteBuffer in) {
        return new ThriftSkipper(in, LIST).at;
    }

    private void struct(int depth) {
        for (int field = next(); (field & 0xF) != 0; field = next()) {
            if (field >> 4 == 0) {
                number();
            }
            // The type of a boolean field is its value.
            if ((field & 0xF) > FALSE) {
                value(field & 0xF, depth);
            }
        }
    }

    private void value(int type, int depth) {
        CorruptData.unless(depth > 0, "the metadata is nested too deeply");
        switch (type) {
            case SHORT, INT, LONG -> number();
            case TRUE, FALSE, BYTE, DOUBLE, UUID, BINARY ->
                pass(type == BINARY ? number() : type == UUID ? 2 * Long.BYTES : type == DOUBLE ? Double.BYTES : 1);
            case STRUCT -> struct(depth - 1);
            case LIST, SET, MAP -> items(type == MAP, depth - 1);
            default -> throw new CorruptData("the metadata is malformed or incomplete");
        }
    }

    private void items(boolean pairs, int depth) {
        long count = pairs ? 2 * number() : 0;
        int header = pairs && count == 0 ? 0 : next();
        if (!pairs) {
            count = header >> 4 == 0xF ? number() : header >> 4;
        }
        for (long i = 0; i < count; i++) {
            value(pairs && i % 2 == 0 ? header >> 4 : header & 0xF, depth);
        }
    }

    private long number() {
        long number = 0;
        for (int shift = 0, part = 0x80; part >= 0x80; shift += 7) {
            part = next();
            number |= (part & 0x7FL) << shift;
        }
        return number;
    }

    private int next() {
        pass(1);
        return bytes[at - 1] & 0xFF;
    }

    private void pass(long length) {
        if (length < 0 || length > limit - at) {
            throw new BufferUnderflowException();
        }
        at += (int) length;
    }
}
