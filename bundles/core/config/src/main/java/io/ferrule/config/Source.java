package io.ferrule.config;

import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Problem.Severity;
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
record Source(
    Id id,
    String place,
    KeyValues keys,
    Content content,
    Map<String, Integer> lines,
    List<Problem> faults) {

  static Source withoutFile(Id id, String place, KeyValues keys, List<Problem> faults) {
    return new Source(id, place, keys, Content.faulty("does not exist"), Map.of(), faults);
  }

  /** The same file's line numbers, with keys that have not reached the file. */
  Source with(KeyValues newKeys) {
    return new Source(id, place, newKeys, content, lines, List.of());
  }

  boolean isReadable() {
    return faults.isEmpty();
  }

  /** The values whose code page was guessed. Each is quoted, since only its author can tell. */
  List<Problem> guesses() {
    return keys.map().entrySet().stream()
        .filter(key -> key.getValue().chars().anyMatch(c -> c > '~') && isGuessed(key.getKey()))
        .map(key -> guess(key.getKey(), key.getValue()))
        .toList();
  }

  private boolean isGuessed(String key) {
    return Text.isGuessed(content.bytes(), lines.getOrDefault(key, 0));
  }

  private Problem guess(String key, String value) {
    String shown = Secrets.isSecret(key) ? "" : ", giving " + Words.quote(value);
    return problem(
        Severity.WARNING,
        key,
        "the file is not UTF-8, so the value is read as Windows-1252"
            + shown
            + "; save it as UTF-8");
  }

  /** A file that has just these keys: its own as it is, if that has them. */
  Content fileWith(KeyValues newKeys) throws IOException {
    Source file = CfgFile.parse(id, place, content);
    return file.isReadable() && file.keys.equals(newKeys)
        ? content
        : Content.of(CfgFile.rewrite(id, content.bytes(), newKeys));
  }

  /** A key that is missing from a file is put on its first line; "" is the whole configuration. */
  Problem problem(Severity severity, String key, String message) {
    int line = lines.getOrDefault(key, place.endsWith(Id.SUFFIX) ? 1 : 0);
    return new Problem(
        severity, place, line, Words.printable(key.isEmpty() ? message : key + ": " + message));
  }

  Problem problem(Claim.Clash clash) {
    return problem(Severity.ERROR, clash.key(), clash.message());
  }
}
