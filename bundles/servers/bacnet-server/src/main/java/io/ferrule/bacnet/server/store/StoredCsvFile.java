package io.ferrule.bacnet.server.store;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.ferrule.internal.file.SafeFile;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * A CSV file whose first row names its format and version, and whose last row is {@code end}. A
 * save writes, syncs and renames, so a power cut leaves either the old file or the new one.
 */
public final class StoredCsvFile {
  private static final String VERSION = "1";
  private static final List<String> END = List.of("end");
  private static final long LARGEST = 32L << 20;

  private final Path path;
  private final List<String> header;

  /** Reads one row. It throws {@link IllegalArgumentException} for an invalid one. */
  public interface RowReader {
    void take(StoredRow row);
  }

  /** Writes one row. */
  public interface RowWriter {
    void row(Object... fields);
  }

  /** One server's file of this type, such as {@code objects}. */
  public StoredCsvFile(Path folder, String server, String sort) {
    path =
        folder.resolve(
            URLEncoder.encode(server, StandardCharsets.UTF_8).replace("*", "%2A") + "." + sort);
    header = List.of("ferrule-bacnet-" + sort, VERSION);
  }

  public Path path() {
    return path;
  }

  /** The file's text; that of an empty one if there is no file. */
  public String load() throws IOException {
    try {
      if (Files.size(path) > LARGEST) {
        throw new IOException("it is larger than " + (LARGEST >> 20) + " MiB");
      }
      return Files.readString(path);
    } catch (NoSuchFileException absent) {
      return format(out -> {});
    }
  }

  public void parse(String text, RowReader reader) throws IOException {
    long line = 0;
    boolean ended = false;
    try (CsvReader<CsvRecord> csv = CsvReader.builder().ofCsvRecord(text)) {
      for (CsvRecord row : csv) {
        boolean first = line == 0;
        line = row.getStartingLineNumber();
        ended = row.getFields().equals(END);
        if (first && !row.getFields().equals(header)) {
          throw new IOException(
              "it does not begin with "
                  + String.join(",", header)
                  + ", so it is damaged or from a newer Ferrule");
        } else if (!first && !ended) {
          reader.take(new StoredRow(row.getFields()));
        }
      }
    } catch (IllegalArgumentException | CsvParseException bad) {
      throw new IOException("line " + line + " is damaged", bad);
    }
    if (!ended) {
      throw new IOException("its end is missing");
    }
  }

  public String format(Consumer<RowWriter> rows) {
    StringWriter text = new StringWriter();
    try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(text)) {
      csv.writeRecord(header);
      rows.accept(fields -> csv.writeRecord(Arrays.stream(fields).map(String::valueOf).toList()));
      csv.writeRecord(END);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return text.toString();
  }

  public void save(String text) throws IOException {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    if (bytes.length > LARGEST) {
      throw new IOException("it would be larger than " + (LARGEST >> 20) + " MiB");
    }
    SafeFile.replace(path, bytes, false);
  }

  public void delete() throws IOException {
    Files.deleteIfExists(path);
  }
}
