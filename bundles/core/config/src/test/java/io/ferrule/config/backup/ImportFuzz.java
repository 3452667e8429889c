package io.ferrule.config.backup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.testkit.FuzzTarget;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * An upload is either refused with a message, or names only files inside etc/ and can be saved
 * again. A fuzzer cannot guess checksums, so input that is not a ZIP file is zipped first: it is
 * read as names and contents separated by tildes.
 */
class ImportFuzz implements FuzzTarget {
  private static final String FILES =
      """
      ferrule-export.properties~format=1
      of=io.ferrule.port-a.cfg
      made=2026-01-02T03:04:05Z
      withheld/io.ferrule.port-a.cfg=password
      ~etc/io.ferrule.port-a.cfg~device = /dev/a~etc/tables/a.csv~power~refused/etc/b.cfg~x""";

  @Override
  public List<byte[]> seeds() throws IOException {
    assertThat(ExportZip.readUpload(pack(FILES)).files()).hasSize(2);
    return List.of(FILES.getBytes(UTF_8), pack(FILES));
  }

  @Override
  public void take(byte[] input) throws IOException {
    byte[] zip = input.length > 0 && input[0] == 'P' ? input : pack(new String(input, UTF_8));
    ExportZip exportZip;
    try {
      exportZip = ExportZip.readUpload(zip);
    } catch (IOException refused) {
      assertThat(refused).hasMessageContaining("export");
      return;
    }
    for (String path : exportZip.files().keySet()) {
      assertThat(path).matches("etc/(tables/)?[^/\\\\.\\x00][^/\\\\\\x00]*");
    }
    assertThat(ExportZip.read(exportZip.toBytes()).files()).isEqualTo(exportZip.files());
  }

  private static byte[] pack(String files) throws IOException {
    String[] parts = files.split("~", -1);
    Set<String> names = new HashSet<>();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (int i = 0; i + 1 < parts.length; i += 2) {
        if (names.add(parts[i])) {
          zip.putNextEntry(new ZipEntry(parts[i]));
          zip.write(parts[i + 1].getBytes(UTF_8));
        }
      }
    }
    return bytes.toByteArray();
  }
}
