package dev.leastwise.driver.format.parquet.metadata;

import dev.leastwise.engine.Budget;
import java.nio.ByteBuffer;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;

/**
 * A page's header, checked for consistency, with what the headers of all kinds of pages share.
 *
 * @param entries the number of values, with NULLs and empty lists
 */
public record PageInfo(PageHeader header, int entries, Encoding encoding) {
    /** Reads a header, and moves {@code in} past it. */
    public static PageInfo read(ByteBuffer in) {
        // A header has no lists or texts that are kept, so there is nothing to charge.
        PageInfo page = of(new MetadataProtocol(in, Budget.UNLIMITED).readPageHeader());
        CorruptData.unless(
                page.entries >= 0 && page.storedSize() >= 0 && page.uncompressedSize() >= 0,
                "a page has a negative size");
        return page;
    }

    private static PageInfo of(PageHeader header) {
        PageType kind = header.getType();
        if (kind == PageType.DATA_PAGE && header.isSetData_page_header()) {
            DataPageHeader data = header.getData_page_header();
            return new PageInfo(header, data.getNum_values(), data.getEncoding());
        }
        if (kind == PageType.DATA_PAGE_V2 && header.isSetData_page_header_v2()) {
            DataPageHeaderV2 data = header.getData_page_header_v2();
            long definitions = data.getDefinition_levels_byte_length();
            long repetitions = data.getRepetition_levels_byte_length();
            int size = Math.min(header.getCompressed_page_size(), header.getUncompressed_page_size());
            CorruptData.unless(
                    definitions >= 0 && repetitions >= 0 && definitions + repetitions <= size,
                    "the levels of a page are longer than the page");
            return new PageInfo(header, data.getNum_values(), data.getEncoding());
        }
        if (kind == PageType.DICTIONARY_PAGE && header.isSetDictionary_page_header()) {
            var dictionary = header.getDictionary_page_header();
            return new PageInfo(header, dictionary.getNum_values(), dictionary.getEncoding());
        }
        CorruptData.unless(kind == PageType.INDEX_PAGE, "a page has no count of values");
        return new PageInfo(header, 0, Encoding.PLAIN);
    }

    public boolean isData() {
        return header.getType() == PageType.DATA_PAGE || isVersion2();
    }

    /** The levels of a version 2 page come first, and are never compressed. */
    public boolean isVersion2() {
        return header.getType() == PageType.DATA_PAGE_V2;
    }

    public boolean isDictionary() {
        return header.getType() == PageType.DICTIONARY_PAGE;
    }

    /** Returns whether the chunk's codec applies to this page. */
    public boolean isCompressed() {
        return !isVersion2() || header.getData_page_header_v2().isIs_compressed();
    }

    public int storedSize() {
        return header.getCompressed_page_size();
    }

    public int uncompressedSize() {
        return header.getUncompressed_page_size();
    }
}
