package io.ferrule.itests.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Exports that are written by hand. */
final class HandwrittenExports {
  private HandwrittenExports() {}

  /** The ports {@code p0}, {@code p1} and so on, each on {@code DEVICES/NUMBER}. */
  static byte[] ofPorts(int count, String devices) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.putNextEntry(new ZipEntry("ferrule-export.properties"));
      zip.write("format=1\nof=gateway\nmade=2026-01-02T03:04:05Z\n".getBytes(UTF_8));
      for (int i = 0; i < count; i++) {
        zip.putNextEntry(new ZipEntry("etc/io.ferrule.port-p" + i + ".cfg"));
        zip.write(("device = " + devices + "/" + i + "\n").getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }
}
