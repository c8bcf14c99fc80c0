package dev.leastwise.driver.format.csv.text;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.filesystem.DataFile;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.ZipException;

/**
 * The list at the end of a zip archive, and the choice of the member that holds the table. The JDK reads that list only
 * from a local file, and without it a second table would show only after the first had been read.
 */
final class ZipDirectory {
    private static final int LOCAL_HEADER = 0x04034B50;
    private static final int ENTRY = 0x02014B50;
    private static final int END = 0x06054B50;
    private static final int WIDE_END_LOCATOR = 0x07064B50;
    private static final int LOCAL_HEADER_BYTES = 30;
    private static final int ENTRY_BYTES = 46;
    private static final int END_BYTES = 22;
    private static final int WIDE_END_BYTES = 56;
    private static final int LOCATOR_BYTES = 20;
    private static final int LONGEST_COMMENT = 0xFFFF;

    /** Stands for a number that is given in 64 bits elsewhere. */
    private static final long WIDE = 0xFFFFFFFFL;

    private static final int MOST_ENTRIES = 1000;
    private static final int SHOWN = 3;

    private static final Pattern CLUTTER = Pattern.compile(
            "(?is)(.*/)?(__MACOSX/.*|\\.[^/]*|thumbs\\.db|_SUCCESS|(read_?me|licen[cs]e|copying)(\\.(txt|md|pdf|html))?)?");
    private static final Pattern TABLE = Pattern.compile("(?is).*\\.(csv|tsv|psv|tab|txt|dat)(\\.(gz|zst|bz2|zip))?");
    private static final List<String> WORKBOOK_PARTS = List.of("[Content_Types].xml", "META-INF/manifest.xml");

    private final DataFile file;
    private final DataFile.Reader reader;

    /** Without folders, hidden files, and those that say what the archive is. */
    private final List<ZipMember> members = new ArrayList<>();

    ZipDirectory(DataFile file, DataFile.Reader reader) throws IOException {
        this.file = file;
        this.reader = reader;
        long at = firstEntry();
        for (int entries = 0; bytes(at, Integer.BYTES).getInt() == ENTRY; entries++) {
            if (entries == MOST_ENTRIES) {
                throw refusal("holds over " + MOST_ENTRIES + " files. Unpack it.");
            }
            at = readEntry(at);
        }
    }

    /** Returns the only member, or the only one that is named like a table. */
    ZipMember table() {
        if (members.stream().anyMatch(member -> WORKBOOK_PARTS.contains(member.name()))) {
            throw refusal("is a workbook or a document, not CSV. Save it as CSV.");
        }
        List<ZipMember> tables = members.size() == 1
                ? members
                : Lists.filter(members, member -> TABLE.matcher(member.name()).matches());
        if (tables.size() > 1) {
            throw refusal("holds " + tables.size() + " data files (" + names(tables)
                    + "), but a zip archive is read only if it holds one. Unpack it.");
        } else if (tables.isEmpty()) {
            throw refusal("is a zip archive with no CSV file in it"
                    + (members.isEmpty() ? "" : ", only " + names(members)) + ".");
        }
        ZipMember table = tables.get(0);
        if (table.encrypted()) {
            throw refusal("is protected by a password. Unpack it.");
        } else if (table.method() != ZipMember.STORED && table.method() != ZipMember.DEFLATED) {
            throw refusal("is compressed by zip's method " + table.method() + ", but only deflate is read. Unpack it.");
        }
        return table;
    }

    /** Returns a warning on the members that are passed over, or nothing. */
    String remark() {
        ZipMember table = table();
        List<ZipMember> others = Lists.filter(members, member -> !member.equals(table));
        return others.isEmpty()
                ? ""
                : "read " + names(List.of(table)) + " from the archive, and skipped " + names(others) + ".";
    }

    long dataStart(ZipMember member) throws IOException {
        ByteBuffer header = bytes(member.header(), LOCAL_HEADER_BYTES);
        long start = member.header() + LOCAL_HEADER_BYTES + header.getChar(26) + header.getChar(28);
        if (header.getInt(0) != LOCAL_HEADER || start > file.size()) {
            throw new ZipException("a file is not where the list says");
        }
        return start;
    }

    private long firstEntry() throws IOException {
        int length = (int) Math.min(file.size(), LOCATOR_BYTES + END_BYTES + LONGEST_COMMENT);
        ByteBuffer tail = bytes(file.size() - length, length);
        for (int at = length - END_BYTES; at >= 0; at--) {
            if (tail.getInt(at) == END) {
                return at >= LOCATOR_BYTES && tail.getInt(at - LOCATOR_BYTES) == WIDE_END_LOCATOR
                        ? bytes(tail.getLong(at - LOCATOR_BYTES + 8), WIDE_END_BYTES)
                                .getLong(48)
                        : Integer.toUnsignedLong(tail.getInt(at + 16));
            }
        }
        throw refusal(
                "is cut short: it starts as a zip archive or a workbook, but does not end as one. Copy it again.");
    }

    /** Returns where the next entry starts. */
    private long readEntry(long at) throws IOException {
        ByteBuffer entry = bytes(at, ENTRY_BYTES);
        int nameLength = entry.getChar(28);
        int extrasLength = entry.getChar(30);
        String name = StandardCharsets.UTF_8
                .decode(bytes(at + ENTRY_BYTES, nameLength))
                .toString()
                .replace('\\', '/');
        if (!CLUTTER.matcher(name).matches()) {
            ByteBuffer wide = wideNumbers(bytes(at + ENTRY_BYTES + nameLength, extrasLength));
            long size = widen(entry.getInt(24), wide);
            long unusedPackedSize = widen(entry.getInt(20), wide);
            long header = widen(entry.getInt(42), wide);
            members.add(
                    new ZipMember(name, (entry.get(8) & 1) != 0, entry.getChar(10), header, size, entry.getInt(16)));
        }
        return at + ENTRY_BYTES + nameLength + extrasLength + entry.getChar(32);
    }

    /** Moves to the content of the extra field of Zip64, or to the end. */
    private static ByteBuffer wideNumbers(ByteBuffer extras) {
        while (extras.remaining() >= Integer.BYTES) {
            int id = extras.getChar();
            int length = extras.getChar();
            if (id == 1) {
                break;
            }
            extras.position(Math.min(extras.limit(), extras.position() + length));
        }
        return extras;
    }

    private static long widen(int narrow, ByteBuffer wide) throws ZipException {
        long number = Integer.toUnsignedLong(narrow);
        number = number == WIDE && wide.remaining() >= Long.BYTES ? wide.getLong() : number;
        if (number < 0) {
            throw new ZipException("a size is negative");
        }
        return number;
    }

    private ByteBuffer bytes(long position, int length) throws EOFException {
        if (position < 0 || position > file.size() - length) {
            throw new EOFException();
        }
        byte[] bytes = new byte[length];
        reader.read(position, bytes, 0, length);
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static String names(List<ZipMember> some) {
        return some.stream()
                .limit(SHOWN)
                .map(member -> ChunkDamage.excerpt(member.name()))
                .collect(Collectors.joining(", ", "", some.size() > SHOWN ? " and more" : ""));
    }

    private Failure refusal(String problem) {
        reader.checkUnchanged();
        return new Failure(SqlState.UNREADABLE_FILE, file.name() + " " + problem);
    }
}
