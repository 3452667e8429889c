package io.ferrule.internal.state;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The lines of both state files: a checksum, a key, and its value unless it was removed. Key and
 * value are URL-encoded.
 */
final class StateLine {
  static final int LARGEST_FILE = 32 << 20;

  private StateLine() {}

  static String format(String key, @Nullable String value) {
    String body =
        URLEncoder.encode(key, UTF_8)
            + (value == null ? "" : "=" + URLEncoder.encode(value, UTF_8));
    return checksum(body) + " " + body;
  }

  static Map<String, String> parse(List<String> lines) throws IOException {
    Map<String, String> entries = new LinkedHashMap<>();
    for (String line : lines) {
      String[] parts = line.stripTrailing().split(" ", 2);
      if (parts.length != 2 || !parts[0].equals(checksum(parts[1]))) {
        throw new IOException("a line has a wrong checksum");
      }
      String[] pair = parts[1].split("=", 2);
      try {
        if (pair.length == 2) {
          entries.put(URLDecoder.decode(pair[0], UTF_8), URLDecoder.decode(pair[1], UTF_8));
        } else {
          entries.remove(URLDecoder.decode(pair[0], UTF_8));
        }
      } catch (IllegalArgumentException bad) {
        throw new IOException("a line cannot be decoded", bad);
      }
    }
    return entries;
  }

  static List<String> read(Path file) throws IOException {
    if (Files.size(file) > LARGEST_FILE) {
      throw new IOException("it is larger than " + (LARGEST_FILE >> 20) + " MiB");
    }
    return Files.readAllLines(file, ISO_8859_1);
  }

  static byte[] bytes(CharSequence text) throws IOException {
    if (text.length() > LARGEST_FILE) {
      throw new IOException("it would be larger than " + (LARGEST_FILE >> 20) + " MiB");
    }
    return text.toString().getBytes(ISO_8859_1);
  }

  private static String checksum(String body) {
    CRC32 crc = new CRC32();
    crc.update(body.getBytes(ISO_8859_1));
    return HexFormat.of().toHexDigits((int) crc.getValue());
  }
}
