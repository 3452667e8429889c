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
 * @param content its file's content; faulty if it has no file
 * @param lines where each key is in the file
 * @param faults errors that keep it from being passed to its kind, such as syntax errors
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

  /** A copy with keys that are not saved in the file yet. It keeps the file's line numbers. */
  public ConfigSource with(ConfigKeys newKeys) {
    return new ConfigSource(id, place, newKeys, content, lines, List.of());
  }

  public boolean isReadable() {
    return faults.isEmpty();
  }

  /**
   * A warning for each value whose encoding was guessed. It quotes the value, because only its
   * author can tell whether it is right.
   */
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

  /** The file's content with exactly these keys. It is unchanged if it has them already. */
  public FileContent fileWith(ConfigKeys newKeys) throws IOException {
    ConfigSource file = CfgFile.parse(id, place, content);
    return file.isReadable() && file.keys.equals(newKeys)
        ? content
        : FileContent.of(CfgFile.rewrite(id, content.bytes(), newKeys));
  }

  /**
   * A problem at the key's line, or at line 1 if the file lacks the key. The key "" means the whole
   * configuration.
   */
  public Problem problem(Severity severity, String key, String message) {
    int line = lines.getOrDefault(key, place.endsWith(ConfigId.SUFFIX) ? 1 : 0);
    return new Problem(
        severity,
        place,
        line,
        MessageText.printable(key.isEmpty() ? message : key + ": " + message));
  }
}
