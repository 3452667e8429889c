package io.ferrule.config.backup;

import io.ferrule.config.model.ConfigId;
import io.ferrule.config.support.MessageText;
import io.ferrule.config.support.TextFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringReader;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;

/**
 * The manifest file of an export. A later release may add keys without a new format number.
 *
 * @param main the port, device or server that was exported; empty for a whole gateway
 * @param withheld the keys whose passwords were left out
 * @param origin as in {@link Revision}, and so is {@code summary}; both are empty except in the
 *     history
 */
public record ExportManifest(
    Optional<ConfigId> main,
    Instant made,
    Map<ConfigId, Set<String>> withheld,
    String origin,
    String summary) {
  static final String FILE = "ferrule-export.properties";
  private static final String FORMAT = "1";
  private static final String WITHHELD = "withheld/";

  static ExportManifest read(byte[] bytes) throws IOException {
    Properties keys = new Properties();
    try {
      keys.load(new StringReader(String.join("\n", TextFile.decode(bytes).lines())));
      String format = keys.getProperty("format", "").strip();
      if (!format.equals(FORMAT)) {
        throw new IOException(
            "the export has format "
                + MessageText.quote(format)
                + ", and this release reads format "
                + FORMAT
                + "; import it with the release that made it, or a newer one");
      }
      Map<ConfigId, Set<String>> withheld = new HashMap<>();
      for (String key : keys.stringPropertyNames()) {
        if (key.startsWith(WITHHELD)) {
          withheld.put(
              idOf(key.substring(WITHHELD.length())),
              new TreeSet<>(List.of(keys.getProperty(key).split(",", -1))));
        }
      }
      String of = keys.getProperty("of", "").strip();
      return new ExportManifest(
          of.equals("gateway") ? Optional.empty() : Optional.of(idOf(of)),
          Instant.parse(keys.getProperty("made", "").strip()),
          withheld,
          keys.getProperty("origin", ""),
          keys.getProperty("summary", ""));
    } catch (IllegalArgumentException | DateTimeException e) {
      throw new IOException("the export's " + FILE + " is damaged", e);
    }
  }

  byte[] toBytes() throws IOException {
    Properties keys = new Properties();
    keys.setProperty("format", FORMAT);
    keys.setProperty("of", main.map(ConfigId::fileName).orElse("gateway"));
    keys.setProperty("made", made.truncatedTo(ChronoUnit.SECONDS).toString());
    withheld.forEach(
        (id, names) -> keys.setProperty(WITHHELD + id.fileName(), String.join(",", names)));
    if (!summary.isEmpty()) {
      keys.setProperty("origin", origin);
      keys.setProperty("summary", summary);
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    keys.store(bytes, "An export of Ferrule. Import it with: ferrule import FILE");
    return bytes.toByteArray();
  }

  private static ConfigId idOf(String fileName) {
    return ConfigId.ofFile(fileName)
        .filter(ConfigId::isInstance)
        .orElseThrow(IllegalArgumentException::new);
  }
}
