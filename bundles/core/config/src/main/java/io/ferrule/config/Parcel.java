package io.ferrule.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.api.admin.Administration;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/**
 * An export: a ZIP file laid out like a home. No entry's name is ever used as a path.
 *
 * @param refused files that did not run, by their path in the home; kept for people, not imported
 */
record Parcel(
    Manifest manifest,
    Map<Id, Content> cfgs,
    Map<String, Content> tables,
    Map<String, Content> refused) {
  static final String ETC = "etc/";
  static final String TABLES = "etc/tables/";
  private static final String REFUSED = "refused/";
  private static final int MOST_ENTRIES = 10_000;
  private static final int MOST_BYTES = 2 * Snapshot.MOST_BYTES_OF_ALL_TABLES;
  private static final Pattern LITTER =
      Pattern.compile("(?s)__MACOSX/.*|(.*/)?(\\.DS_Store|Thumbs\\.db|)");

  private static final int END_SIGNATURE = 0x06054b50;
  private static final int END_LENGTH = 22;
  private static final int RECORD_LENGTH = 46;

  static Parcel readUpload(byte[] zip) throws IOException {
    if (zip.length > Administration.MAX_IMPORT) {
      throw new IOException(
          "the export is larger than the limit of " + Administration.MAX_IMPORT / 1024 + " KiB");
    }
    return read(zip);
  }

  static Parcel read(byte[] zip) throws IOException {
    Map<String, byte[]> entries = unzip(zip);
    // Whoever unpacks and packs it again tends to add a folder on top.
    String top =
        entries.keySet().stream()
            .filter(name -> name.equals(Manifest.FILE) || name.endsWith("/" + Manifest.FILE))
            .map(name -> name.substring(0, name.length() - Manifest.FILE.length()))
            .min(Comparator.comparing(String::length))
            .orElseThrow(
                () ->
                    new IOException(
                        "the file is no export of Ferrule: it has no " + Manifest.FILE));
    Manifest manifest = Manifest.read(Objects.requireNonNull(entries.remove(top + Manifest.FILE)));
    Parcel parcel = new Parcel(manifest, new TreeMap<>(), new TreeMap<>(), new TreeMap<>());
    for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
      String name = entry.getKey();
      if (!name.startsWith(top) || !parcel.take(name.substring(top.length()), entry.getValue())) {
        throw new IOException(
            "the export holds "
                + Words.quote(name)
                + "; expected only etc/PID-NAME.cfg, up to 64 KiB, and etc/tables/NAME");
      }
    }
    if (manifest.main().filter(id -> !parcel.cfgs.containsKey(id)).isPresent()) {
      throw new IOException("the export lacks " + Words.quote(manifest.main().get().fileName()));
    }
    return parcel;
  }

  /** What an import would take, by its path in the home. */
  Map<String, Content> files() {
    Map<String, Content> files = new TreeMap<>();
    cfgs.forEach((id, content) -> files.put(ETC + id.fileName(), content));
    tables.forEach((name, content) -> files.put(TABLES + name, content));
    return files;
  }

  Parcel asRevision(String origin, String summary) {
    return new Parcel(
        new Manifest(manifest.main(), manifest.made(), manifest.withheld(), origin, summary),
        cfgs,
        tables,
        refused);
  }

  byte[] toBytes() throws IOException {
    Map<String, Content> entries = new LinkedHashMap<>();
    entries.put(Manifest.FILE, Content.of(manifest.toBytes()));
    entries.putAll(files());
    refused.forEach((path, content) -> entries.put(REFUSED + path, content));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, Content> entry : entries.entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue().bytes());
      }
    }
    return bytes.toByteArray();
  }

  private boolean take(String path, byte[] bytes) {
    if (path.startsWith(REFUSED)) {
      refused.put(path.substring(REFUSED.length()), Content.of(bytes));
      return true;
    }
    if (path.startsWith(TABLES)) {
      String name = path.substring(TABLES.length());
      tables.put(name, Content.of(bytes));
      return Id.faultOfTable(name).isEmpty();
    }
    Optional<Id> id =
        path.startsWith(ETC) ? Id.ofFile(path.substring(ETC.length())) : Optional.empty();
    id.ifPresent(named -> cfgs.put(named, Content.of(bytes)));
    return id.filter(named -> Id.faultOf(named.name()).isEmpty()).isPresent()
        && bytes.length <= CfgFile.MOST_BYTES;
  }

  private static Map<String, byte[]> unzip(byte[] zip) throws IOException {
    List<String> expected = directory(zip);
    Map<String, byte[]> entries = new TreeMap<>();
    int room = MOST_BYTES;
    List<String> found = new ArrayList<>();
    try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(zip))) {
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        byte[] bytes = in.readNBytes(Etc.MOST_TABLE_BYTES + 1);
        String name = entry.getName().replace('\\', '/');
        room -= bytes.length;
        found.add(entry.getName());
        if (bytes.length > Etc.MOST_TABLE_BYTES || room < 0 || found.size() > MOST_ENTRIES) {
          throw new IOException(
              "the export unpacks to more than the limits of 8 MiB a file, 32 MiB and "
                  + MOST_ENTRIES
                  + " files");
        }
        if (!LITTER.matcher(name).matches() && entries.put(name, bytes) != null) {
          throw new IOException("the export holds " + Words.quote(name) + " twice");
        }
      }
    } catch (ZipException | EOFException | IllegalArgumentException e) {
      throw new IOException("the export is damaged: " + e.getMessage(), e);
    }
    if (!new HashSet<>(found).equals(new HashSet<>(expected))) {
      throw new IOException(
          "the export is damaged: its files are not those that its directory lists");
    }
    return entries;
  }

  /**
   * The names in the directory at the file's end. The entries have their own, which no checksum
   * covers, and a stream of them ends without a word where the file was cut.
   */
  private static List<String> directory(byte[] zip) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(zip).order(ByteOrder.LITTLE_ENDIAN);
    int end = zip.length - END_LENGTH;
    while (end >= 0 && bytes.getInt(end) != END_SIGNATURE) {
      end--;
    }
    if (end < 0) {
      throw new IOException(
          "the file is no export of Ferrule, or is cut short; expected a whole ZIP file");
    }
    try {
      List<String> names = new ArrayList<>();
      int at = bytes.getInt(end + 16);
      for (int left = Math.min(MOST_ENTRIES, bytes.getChar(end + 10)); left > 0; left--) {
        int length = bytes.getChar(at + 28);
        names.add(new String(zip, at + RECORD_LENGTH, length, UTF_8));
        at += RECORD_LENGTH + length + bytes.getChar(at + 30) + bytes.getChar(at + 32);
      }
      return names;
    } catch (IndexOutOfBoundsException e) {
      throw new IOException("the export is damaged: its directory cannot be read", e);
    }
  }
}
