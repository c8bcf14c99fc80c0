package dev.leastwise.driver.format.csv.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;

/** Gives text in any charset as UTF-8. Malformed input is an error, never a replacement character. */
final class Transcoder extends BulkStream {
    private static final int CHARS = 1 << 14;

    private final Reader reader;
    private final CharsetEncoder encoder = StandardCharsets.UTF_8.newEncoder();
    private final CharBuffer chars = CharBuffer.allocate(CHARS);
    private final ByteBuffer bytes = ByteBuffer.allocate(3 * CHARS).flip();

    Transcoder(InputStream input, Charset charset) {
        this.reader = new InputStreamReader(input, charset.newDecoder());
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        while (!bytes.hasRemaining()) {
            if (reader.read(chars) < 0) {
                return -1;
            }
            CoderResult result = encoder.encode(chars.flip(), bytes.clear(), false);
            if (result.isError()) {
                result.throwException();
            }
            chars.compact();
            bytes.flip();
        }
        int count = Math.min(length, bytes.remaining());
        bytes.get(buffer, offset, count);
        return count;
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
