package dev.leastwise.driver.format.parquet.metadata;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import shaded.parquet.org.apache.thrift.TConfiguration;
import shaded.parquet.org.apache.thrift.transport.TTransport;

/**
 * Gives Thrift the rest of a buffer, and refuses any length that reaches past it. The transport that Parquet's own
 * helpers use would need a logger, and takes a byte at a time from a stream.
 */
final class BufferTransport extends TTransport {
    private static final TConfiguration CONFIGURATION = new TConfiguration();

    private final ByteBuffer in;

    BufferTransport(ByteBuffer in) {
        this.in = in;
    }

    @Override
    public void checkReadBytesAvailable(long bytes) {
        if (bytes > in.remaining()) {
            throw new BufferUnderflowException();
        }
    }

    @Override
    public int read(byte[] target, int offset, int length) {
        in.get(target, offset, length);
        return length;
    }

    @Override
    public byte[] getBuffer() {
        return PageBuffer.array(in);
    }

    @Override
    public int getBufferPosition() {
        return in.position();
    }

    @Override
    public int getBytesRemainingInBuffer() {
        return in.remaining();
    }

    @Override
    public void consumeBuffer(int bytes) {
        in.position(in.position() + bytes);
    }

    @Override
    public TConfiguration getConfiguration() {
        return CONFIGURATION;
    }

    @Override
    public void write(byte[] source, int offset, int length) {
        throw new UnsupportedOperationException();
    }

    @Override
    public boolean isOpen() {
        return true;
    }

    @Override
    public void open() {}

    @Override
    public void close() {}

    @Override
    public void updateKnownMessageSize(long size) {}

    @Override
    public void resetMessageSizeAndConsumedBytes(long size) {}
}
