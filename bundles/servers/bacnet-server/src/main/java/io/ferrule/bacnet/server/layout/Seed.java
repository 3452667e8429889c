package io.ferrule.bacnet.server.layout;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.api.config.Settings;
import io.ferrule.api.config.TableFile;
import io.ferrule.bacnet.server.store.StoredFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.UUID;

/**
 * The numbers that a server had when it was exported. A server takes them over once.
 *
 * @param text in the format of its own file; empty if there are none
 */
record Seed(String text) {
  static final String KEY = "numbers";

  static Seed read(Settings settings) {
    TableFile table = settings.table(KEY).orElse(null);
    if (table == null) {
      return new Seed("");
    }
    try {
      String text = new String(table.open().readAllBytes(), UTF_8);
      Ledger.parse(new StoredFile(Path.of(""), "", Ledger.SORT), text, true);
      return new Seed(text);
    } catch (IOException e) {
      settings.error(KEY, table.path() + " is not as an export left it: " + e.getMessage());
      return new Seed("");
    }
  }

  /** Tells this seed from another. */
  String mark() {
    return UUID.nameUUIDFromBytes(text.getBytes(UTF_8)).toString();
  }
}
