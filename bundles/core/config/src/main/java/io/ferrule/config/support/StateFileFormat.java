package io.ferrule.config.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.api.admin.Administration;
import io.ferrule.internal.file.SafeFile;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/**
 * The format of the state files under data/: a version, then named fields, all in gzip, whose
 * checksum detects damage. A later release may add fields without a new version, because readers
 * ignore unknown fields.
 */
public final class StateFileFormat {
  private static final int MAGIC = 0x4652524C;
  private static final int VERSION = 1;
  private static final int MOST_FIELDS = 100_000;

  private final Map<String, byte[]> fields = new TreeMap<>();

  public static StateFileFormat read(Path path) throws IOException {
    try (InputStream file = Files.newInputStream(path);
        DataInputStream in =
            new DataInputStream(new BufferedInputStream(new GZIPInputStream(file)))) {
      if (in.readInt() != MAGIC || in.readInt() != VERSION) {
        throw new IOException("its format is not one that this release knows");
      }
      StateFileFormat stateFile = new StateFileFormat();
      for (int left = size(in, MOST_FIELDS); left > 0; left--) {
        stateFile.put(in.readUTF(), in.readNBytes(size(in, Administration.MAX_TABLE)));
      }
      // The gzip checksum is checked only when the stream is read to its end.
      if (in.read() >= 0) {
        throw new IOException("it is damaged");
      }
      return stateFile;
    }
  }

  public void write(Path path) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(new GZIPOutputStream(bytes))) {
      out.writeInt(MAGIC);
      out.writeInt(VERSION);
      out.writeInt(fields.size());
      for (Map.Entry<String, byte[]> field : fields.entrySet()) {
        out.writeUTF(field.getKey());
        out.writeInt(field.getValue().length);
        out.write(field.getValue());
      }
    }
    SafeFile.update(path, bytes.toByteArray(), true);
  }

  public void put(String name, byte[] value) {
    fields.put(name, value);
  }

  public void put(String name, String value) {
    put(name, value.getBytes(UTF_8));
  }

  /** A field as text; "" if there is none. */
  public String text(String name) {
    return new String(fields.getOrDefault(name, new byte[0]), UTF_8);
  }

  /** The fields whose names start with a prefix, keyed by the rest of the name. */
  public Map<String, byte[]> bytesUnder(String prefix) {
    Map<String, byte[]> found = new HashMap<>();
    fields.forEach(
        (name, value) -> {
          if (name.startsWith(prefix)) {
            found.put(name.substring(prefix.length()), value);
          }
        });
    return found;
  }

  public Map<String, String> textsUnder(String prefix) {
    Map<String, String> found = new HashMap<>();
    bytesUnder(prefix).forEach((name, value) -> found.put(name, new String(value, UTF_8)));
    return found;
  }

  private static int size(DataInputStream in, int most) throws IOException {
    int size = in.readInt();
    if (size < 0 || size > most) {
      throw new IOException("it is damaged");
    }
    return size;
  }
}
