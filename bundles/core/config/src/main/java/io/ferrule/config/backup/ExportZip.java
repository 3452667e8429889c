package io.ferrule.config.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.api.admin.Administration;
import io.ferrule.config.files.EtcFiles;
import io.ferrule.config.model.CfgFile;
import io.ferrule.config.model.ConfigId;
import io.ferrule.config.model.ConfigSnapshot;
import io.ferrule.config.support.FileContent;
import io.ferrule.config.support.MessageText;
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
 * @param refused files that were refused, by their path in the home; included for people to read,
 *     and not imported
 */
public record ExportZip(
    ExportManifest manifest,
    Map<ConfigId, FileContent> cfgs,
    Map<String, FileContent> tables,
    Map<String, FileContent> refused) {
  static final String ETC = "etc/";
  static final String TABLES = "etc/tables/";
  private static final String REFUSED = "refused/";
  private static final int MOST_ENTRIES = 10_000;
  private static final int MOST_BYTES = 2 * ConfigSnapshot.MOST_BYTES_OF_ALL_TABLES;
  private static final Pattern OS_METADATA =
      Pattern.compile("(?s)__MACOSX/.*|(.*/)?(\\.DS_Store|Thumbs\\.db|)");

  private static final int END_SIGNATURE = 0x06054b50;
  private static final int END_LENGTH = 22;
  private static final int RECORD_LENGTH = 46;

  public static ExportZip readUpload(byte[] zip) throws IOException {
    if (zip.length > Administration.MAX_IMPORT) {
      throw new IOException(
          "the export is larger than the limit of " + Administration.MAX_IMPORT / 1024 + " KiB");
    }
    return read(zip);
  }

  static ExportZip read(byte[] zip) throws IOException {
    Map<String, byte[]> entries = unzip(zip);
    // Someone who unzips the export and zips it again often adds a top-level folder.
    String top =
        entries.keySet().stream()
            .filter(
                name ->
                    name.equals(ExportManifest.FILE) || name.endsWith("/" + ExportManifest.FILE))
            .map(name -> name.substring(0, name.length() - ExportManifest.FILE.length()))
            .min(Comparator.comparing(String::length))
            .orElseThrow(
                () ->
                    new IOException(
                        "the file is not a Ferrule export: it has no " + ExportManifest.FILE));
    ExportManifest manifest =
        ExportManifest.read(Objects.requireNonNull(entries.remove(top + ExportManifest.FILE)));
    ExportZip exportZip =
        new ExportZip(manifest, new TreeMap<>(), new TreeMap<>(), new TreeMap<>());
    for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
      String name = entry.getKey();
      if (!name.startsWith(top)
          || !exportZip.take(name.substring(top.length()), entry.getValue())) {
        throw new IOException(
            "the export holds "
                + MessageText.quote(name)
                + "; expected only etc/PID-NAME.cfg, up to 64 KiB, and etc/tables/NAME");
      }
    }
    if (manifest.main().filter(id -> !exportZip.cfgs.containsKey(id)).isPresent()) {
      throw new IOException(
          "the export lacks " + MessageText.quote(manifest.main().get().fileName()));
    }
    return exportZip;
  }

  /** The files that an import uses, by their path in the home. */
  Map<String, FileContent> files() {
    Map<String, FileContent> files = new TreeMap<>();
    cfgs.forEach((id, content) -> files.put(ETC + id.fileName(), content));
    tables.forEach((name, content) -> files.put(TABLES + name, content));
    return files;
  }

  ExportZip asRevision(String origin, String summary) {
    return new ExportZip(
        new ExportManifest(manifest.main(), manifest.made(), manifest.withheld(), origin, summary),
        cfgs,
        tables,
        refused);
  }

  byte[] toBytes() throws IOException {
    Map<String, FileContent> entries = new LinkedHashMap<>();
    entries.put(ExportManifest.FILE, FileContent.of(manifest.toBytes()));
    entries.putAll(files());
    refused.forEach((path, content) -> entries.put(REFUSED + path, content));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, FileContent> entry : entries.entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue().bytes());
      }
    }
    return bytes.toByteArray();
  }

  private boolean take(String path, byte[] bytes) {
    if (path.startsWith(REFUSED)) {
      refused.put(path.substring(REFUSED.length()), FileContent.of(bytes));
      return true;
    }
    if (path.startsWith(TABLES)) {
      String name = path.substring(TABLES.length());
      tables.put(name, FileContent.of(bytes));
      return ConfigId.faultOfTable(name).isEmpty();
    }
    Optional<ConfigId> id =
        path.startsWith(ETC) ? ConfigId.ofFile(path.substring(ETC.length())) : Optional.empty();
    id.ifPresent(named -> cfgs.put(named, FileContent.of(bytes)));
    return id.filter(named -> ConfigId.faultOf(named.name()).isEmpty()).isPresent()
        && bytes.length <= CfgFile.MOST_BYTES;
  }

  private static Map<String, byte[]> unzip(byte[] zip) throws IOException {
    List<String> expected = directory(zip);
    Map<String, byte[]> entries = new TreeMap<>();
    int room = MOST_BYTES;
    List<String> found = new ArrayList<>();
    try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(zip))) {
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        byte[] bytes = in.readNBytes(EtcFiles.MOST_TABLE_BYTES + 1);
        String name = entry.getName().replace('\\', '/');
        room -= bytes.length;
        found.add(entry.getName());
        if (bytes.length > EtcFiles.MOST_TABLE_BYTES || room < 0 || found.size() > MOST_ENTRIES) {
          throw new IOException(
              "the export unpacks to more than the limits of 8 MiB a file, 32 MiB and "
                  + MOST_ENTRIES
                  + " files");
        }
        if (!OS_METADATA.matcher(name).matches() && entries.put(name, bytes) != null) {
          throw new IOException("the export holds " + MessageText.quote(name) + " twice");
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
   * The names in the ZIP's central directory. They are compared with the entries' own names, which
   * no checksum covers. This also detects a truncated file, on which {@link ZipInputStream} ends
   * without an error.
   */
  private static List<String> directory(byte[] zip) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(zip).order(ByteOrder.LITTLE_ENDIAN);
    int end = zip.length - END_LENGTH;
    while (end >= 0 && bytes.getInt(end) != END_SIGNATURE) {
      end--;
    }
    if (end < 0) {
      throw new IOException(
          "the file is not a Ferrule export, or is incomplete; expected a whole ZIP file");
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
