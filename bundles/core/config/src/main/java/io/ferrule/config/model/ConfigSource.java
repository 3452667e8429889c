package io.ferrule.config.model;

import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Problem.Severity;
import io.ferrule.config.support.FileContent;
import io.ferrule.config.support.MessageText;
import io.ferrule.config.support.TextFile;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/**
 * One configuration as the user gave it.
 *
 * @param place its file, or its PID in Config Admin if it has none
 * @param content its file's; faulty if it has none
 * @param lines where each key is in the file
 * @param faults why it cannot even be offered to its kind
 */
public record ConfigSource(
    ConfigId id,
    String place,
    ConfigKeys keys,
    FileContent content,
    Map<String, Integer> lines,
    List<Problem> faults) {

  public static ConfigSource withoutFile(
      ConfigId id, String place, ConfigKeys keys, List<Problem> faults) {
    return new ConfigSource(
        id, place, keys, FileContent.faulty("does not exist"), Map.of(), faults);
  }

  /** The same file's line numbers, with keys that have not reached the file. */
  public ConfigSource with(ConfigKeys newKeys) {
    return new ConfigSource(id, place, newKeys, content, lines, List.of());
  }

  public boolean isReadable() {
    return faults.isEmpty();
  }

  /** The values whose code page was guessed. Each is quoted, since only its author can tell. */
  public List<Problem> encodingWarnings() {
    return keys.map().entrySet().stream()
        .filter(key -> key.getValue().chars().anyMatch(c -> c > '~') && isGuessed(key.getKey()))
        .map(key -> encodingWarning(key.getKey(), key.getValue()))
        .toList();
  }

  private boolean isGuessed(String key) {
    return TextFile.isGuessed(content.bytes(), lines.getOrDefault(key, 0));
  }

  private Problem encodingWarning(String key, String value) {
    String shown = PasswordFilter.isSecret(key) ? "" : ", giving " + MessageText.quote(value);
    return problem(
        Severity.WARNING,
        key,
        "the file is not UTF-8, so the value is read as Windows-1252"
            + shown
            + "; save it as UTF-8");
  }

  /** A file that has just these keys: its own as it is, if that has them. */
  public FileContent fileWith(ConfigKeys newKeys) throws IOException {
    ConfigSource file = CfgFile.parse(id, place, content);
    return file.isReadable() && file.keys.equals(newKeys)
        ? content
        : FileContent.of(CfgFile.rewrite(id, content.bytes(), newKeys));
  }

  /** A key that is missing from a file is put on its first line; "" is the whole configuration. */
  public Problem problem(Severity severity, String key, String message) {
    int line = lines.getOrDefault(key, place.endsWith(ConfigId.SUFFIX) ? 1 : 0);
    return new Problem(
        severity,
        place,
        line,
        MessageText.printable(key.isEmpty() ? message : key + ": " + message));
  }
}
