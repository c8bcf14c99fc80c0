package dev.leastwise.driver.cli;

import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.session.ConnectionConfig;
import dev.leastwise.driver.session.ConnectionUrl;
import dev.leastwise.jdbc.LeastwiseDriver;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * What every command is given: a folder, and a query as an operand or with {@code -f}.
 *
 * @param url the JDBC URL of the folder
 */
record Request(String url, @Nullable String sql) {
    static final String FILE_OPTION = "-f";

    private static final int MOST_SQL_BYTES = 4 * Limits.SQL_LENGTH;

    static Request of(CommandLine arguments, Console console) throws UsageException, IOException {
        List<String> operands = arguments.operands();
        String file = arguments.options().get(FILE_OPTION);
        if (operands.isEmpty()) {
            throw new UsageException("Name a folder of CSV or Parquet files.");
        }
        if (operands.size() > 2) {
            throw new UsageException("Unexpected argument " + operands.get(2) + ". Put the query in quotes.");
        }
        if (operands.size() == 2 && file != null) {
            throw new UsageException("Give the query as an argument or with -f, not both.");
        }
        String given = operands.get(0);
        String url = ConnectionUrl.accepts(given) ? given : ConnectionUrl.PREFIX + given;
        if (file != null) {
            return new Request(url, read(file, console));
        }
        return new Request(url, operands.size() == 2 ? operands.get(1) : null);
    }

    static String driverVersion() {
        Driver driver = new LeastwiseDriver();
        return driver.getMajorVersion() + "." + driver.getMinorVersion();
    }

    Connection connect(Console console) throws SQLException {
        Properties properties = new Properties();
        properties.put(ConnectionConfig.PROGRESS, console.progress());
        return Objects.requireNonNull(new LeastwiseDriver().connect(url, properties));
    }

    private static String read(String file, Console console) throws IOException {
        try (InputStream in = file.equals("-") ? console.input() : new FileInputStream(file)) {
            byte[] bytes = in.readNBytes(MOST_SQL_BYTES + 1);
            if (bytes.length > MOST_SQL_BYTES) {
                throw new IOException(file + " is past the limit of 1 MB of SQL");
            }
            return decode(bytes);
        } catch (CharacterCodingException e) {
            throw new IOException("Cannot read the query: " + file + " is not UTF-8 text.", e);
        } catch (IOException e) {
            throw new IOException("Cannot read the query: " + e.getMessage() + ".", e);
        }
    }

    /** Reads UTF-8, or UTF-16 with a mark, which is what Windows tools save. */
    private static String decode(byte[] bytes) throws CharacterCodingException {
        boolean marked = bytes.length > 1 && (bytes[0] == (byte) 0xFF || bytes[0] == (byte) 0xFE);
        Charset charset = marked ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8;
        String text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }
}
