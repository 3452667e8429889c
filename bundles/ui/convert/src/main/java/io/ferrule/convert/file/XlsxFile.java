package io.ferrule.convert.file;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import io.ferrule.mapping.BadInput;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.jspecify.annotations.Nullable;

/** Reads a workbook. A formula gives the value that was saved with it. */
public final class XlsxFile {
  private static final int MAX_UNPACKED_MIB = 24;
  private static final int MAX_PARTS = 1000;
  private static final int MAX_DEPTH = 100;
  private static final int LAST_COLUMN = 16_384;

  /** The library pads a row up to its last cell, so a far column costs memory and time. */
  private static final long MAX_PADDED_CELLS = 20_000_000;

  private static final Pattern CELL_NAME = Pattern.compile("([A-Z]{1,3})[0-9]{1,7}");

  /** What a spreadsheet shows of a number: 0.1 is stored as 0.10000000000000001. */
  private static final MathContext SHOWN = new MathContext(15);

  private long paddedCells;

  private XlsxFile() {}

  public static List<Worksheet> read(byte[] file) throws BadInput {
    try {
      new XlsxFile().checkParts(file);
      return sheets(file);
    } catch (IOException | RuntimeException damaged) {
      // The libraries report a damaged file with many kinds of unchecked exception.
      throw new BadInput("this is not an XLSX workbook, or it is damaged; save it as XLSX or CSV");
    }
  }

  private static List<Worksheet> sheets(byte[] file) throws IOException, BadInput {
    List<Worksheet> sheets = new ArrayList<>();
    RowCollector collector = new RowCollector();
    try (ReadableWorkbook book =
        new ReadableWorkbook(new ByteArrayInputStream(file), new ReadingOptions(false, true))) {
      long cells = 0;
      for (var sheet : book.getSheets().limit(MAX_PARTS).toList()) {
        try (Stream<Row> rows = sheet.openStream()) {
          for (Iterator<Row> each = rows.iterator(); each.hasNext(); ) {
            Row row = each.next();
            // Many sheets can name the same part.
            cells += row.getCellCount() + 10;
            checkCells(cells);
            collector.add(row.getRowNum(), row.stream().map(XlsxFile::text).toList());
          }
        }
        sheets.add(new Worksheet(RowCollector.tidy(sheet.getName()), collector.take(), ""));
      }
    }
    return sheets;
  }

  private static String text(@Nullable Cell cell) {
    Object value = cell == null ? null : cell.getValue();
    if (!(value instanceof BigDecimal number)) {
      return Objects.toString(value, "");
    }
    BigDecimal shown = number.round(SHOWN).stripTrailingZeros();
    if (Math.abs(shown.scale()) > 30) {
      return shown.toString();
    }
    // With a fourth decimal, 1.125 cannot be taken for a number with a thousands separator.
    return shown.toPlainString() + (shown.scale() == 3 && shown.precision() > 3 ? "0" : "");
  }

  /** Counts the bytes that really come out, since the sizes in the zip's index may be false. */
  private void checkParts(byte[] file) throws IOException, BadInput {
    int left = MAX_UNPACKED_MIB << 20;
    try (ZipFile zip =
        ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(file)).get()) {
      List<ZipArchiveEntry> parts = Collections.list(zip.getEntries());
      if (parts.size() > MAX_PARTS) {
        throw new BadInput("the workbook has more than " + MAX_PARTS + " parts");
      }
      for (ZipArchiveEntry part : parts) {
        if (part.getMethod() != ZipEntry.DEFLATED && part.getMethod() != ZipEntry.STORED) {
          throw new IOException("a compression method that XLSX does not allow");
        }
        try (InputStream in = zip.getInputStream(part)) {
          byte[] bytes = in.readNBytes(left + 1);
          left -= bytes.length;
          if (left < 0) {
            throw new BadInput(
                "the workbook unpacks to more than %s MiB; save the one sheet as CSV"
                    .formatted(MAX_UNPACKED_MIB));
          }
          checkXml(bytes);
        }
      }
    }
  }

  private void checkXml(byte[] part) throws BadInput {
    XMLInputFactory factory = new InputFactoryImpl();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    try {
      XMLStreamReader xml = factory.createXMLStreamReader(new ByteArrayInputStream(part));
      int depth = 0;
      int width = 0;
      while (xml.hasNext()) {
        int event = xml.next();
        depth += xml.isStartElement() ? 1 : xml.isEndElement() ? -1 : 0;
        if (event == XMLStreamConstants.DTD || depth > MAX_DEPTH) {
          throw new BadInput(
              "the workbook has XML entities or nesting that no spreadsheet writes; save it again");
        }
        if (xml.isStartElement() && xml.getLocalName().equals("c")) {
          width = Math.max(width + 1, column(xml.getAttributeValue(null, "r")));
          if (width > LAST_COLUMN) {
            throw new BadInput("the workbook has a cell outside any sheet; save it again");
          }
        } else if (xml.isEndElement() && xml.getLocalName().equals("row")) {
          paddedCells += width;
          width = 0;
          checkCells(paddedCells);
        }
      }
    } catch (XMLStreamException notXml) {
      // A picture, or damage at which the library will stop too.
    }
  }

  private static int column(@Nullable String cellName) {
    Matcher name = CELL_NAME.matcher(Objects.requireNonNullElse(cellName, "A1"));
    if (!name.matches()) {
      return Integer.MAX_VALUE;
    }
    return name.group(1).chars().reduce(0, (sum, letter) -> sum * 26 + letter - 'A' + 1);
  }

  private static void checkCells(long count) throws BadInput {
    if (count > MAX_PADDED_CELLS) {
      throw new BadInput("the workbook has too many cells; save the one sheet as CSV");
    }
  }
}
