package io.ferrule.bacnet.server.numbering;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.api.config.Settings;
import io.ferrule.api.config.TableFile;
import io.ferrule.bacnet.server.store.StoredCsvFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.UUID;

/**
 * The instance numbers that a server had when it was exported. A server takes them over once.
 *
 * @param text in the format of its own file; empty if there are none
 */
public record ImportedInstances(String text) {
  public static final String KEY = "numbers";

  public static ImportedInstances read(Settings settings) {
    TableFile table = settings.table(KEY).orElse(null);
    if (table == null) {
      return new ImportedInstances("");
    }
    try {
      String text = new String(table.open().readAllBytes(), UTF_8);
      InstanceFile.parse(new StoredCsvFile(Path.of(""), "", InstanceFile.FILE_TYPE), text, true);
      return new ImportedInstances(text);
    } catch (IOException e) {
      settings.error(
          KEY,
          table.path()
              + " is damaged or was edited; copy it from the export again: "
              + e.getMessage());
      return new ImportedInstances("");
    }
  }

  /** A hash of the text, by which a server knows that it has already taken these numbers. */
  String importId() {
    return UUID.nameUUIDFromBytes(text.getBytes(UTF_8)).toString();
  }
}
