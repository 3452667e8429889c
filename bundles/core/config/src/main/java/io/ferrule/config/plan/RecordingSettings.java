package io.ferrule.config.plan;

import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Problem.Severity;
import io.ferrule.api.config.Settings;
import io.ferrule.api.config.TableFile;
import io.ferrule.config.files.HomeFolders;
import io.ferrule.config.model.ConfigKeys;
import io.ferrule.config.model.ConfigSource;
import io.ferrule.config.support.FileContent;
import io.ferrule.config.support.MessageText;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/**
 * The {@link Settings} that a kind plans from. It records the keys and tables that the kind reads,
 * the values returned, and the problems reported.
 */
public final class RecordingSettings implements Settings {
  private static final int MOST_FINDINGS = 200;
  private static final String ENABLED = "enabled";
  private static final Set<String> ON = Set.of("true", "yes", "on", "1");
  private static final Set<String> OFF = Set.of("false", "no", "off", "0");

  private final HomeFolders home;
  private final String name;
  private final ConfigKeys keys;
  private final Function<String, FileContent> tableLoader;
  private final Set<String> asked = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private final List<String> answers = new ArrayList<>();
  private final Map<String, FileContent> tables = new HashMap<>();
  private final Set<String> rejectedTables = new TreeSet<>();
  private final List<Function<ConfigSource, Problem>> findings = new ArrayList<>();
  private boolean refused;

  public RecordingSettings(
      HomeFolders home, String name, ConfigKeys keys, Function<String, FileContent> tableLoader) {
    this.home = home;
    this.name = name;
    this.keys = keys;
    this.tableLoader = tableLoader;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String get(String key, String fallback) {
    String answer = key.equals(ConfigKeys.NAME) ? name : keys.map().getOrDefault(key, fallback);
    asked.add(key);
    answers.add(key);
    answers.add(answer);
    return answer;
  }

  @Override
  public Optional<TableFile> table(String key) {
    String file = get(key, "");
    if (file.isEmpty()) {
      return Optional.empty();
    }
    if (file.startsWith(".") || file.chars().anyMatch(c -> c == '/' || c == '\\' || c == ':')) {
      return rejectTable(
          key,
          "expected the name of a file in "
              + home.tables()
              + ", without a folder, found "
              + MessageText.quote(file));
    }
    FileContent content = tables.computeIfAbsent(file, tableLoader);
    return content.isFaulty()
        ? rejectTable(key, home.showTable(file) + " " + content.fault())
        : Optional.of(new LoadedTable(home.showTable(file), content));
  }

  @Override
  public void error(String key, String message) {
    // The table's own error is already reported; a second one, that it is missing, would mislead.
    if (!rejectedTables.contains(key)) {
      note(Severity.ERROR, source -> source.problem(Severity.ERROR, key, message));
    }
  }

  @Override
  public void warning(String key, String message) {
    note(Severity.WARNING, source -> source.problem(Severity.WARNING, key, message));
  }

  @Override
  public void report(Problem problem) {
    Problem safe =
        new Problem(
            problem.severity(),
            problem.file(),
            problem.line(),
            MessageText.printable(problem.message()));
    note(problem.severity(), source -> safe);
  }

  /**
   * Reads the key that every device and server has. Call it after planning: a kind that reads a key
   * of this name by itself may accept other words.
   */
  boolean readEnabled() {
    boolean kindReadsIt = asked.contains(ENABLED);
    String text = get(ENABLED, "true");
    String word = MessageText.lower(text);
    if (!kindReadsIt && !ON.contains(word) && !OFF.contains(word)) {
      error(ENABLED, "expected true or false, found " + MessageText.quote(text));
    }
    return !OFF.contains(word);
  }

  /** Reports each key that the kind did not read as unknown. Call it after planning. */
  void refuseOtherKeys() {
    for (String key : keys.map().keySet()) {
      if (key.equalsIgnoreCase(ConfigKeys.NAME)) {
        warning(
            key,
            "ignored, since this one is called "
                + MessageText.quote(name)
                + "; to rename it, rename its file");
      } else if (!asked.contains(key)) {
        String hint = MessageText.didYouMean(key, asked);
        error(
            key,
            "unknown key"
                + (hint.isEmpty() ? "; expected one of " + String.join(", ", asked) : hint));
      }
    }
  }

  boolean isRefused() {
    return refused;
  }

  List<String> answers() {
    return List.copyOf(answers);
  }

  Map<String, FileContent> tables() {
    return Map.copyOf(tables);
  }

  /**
   * The problems, as functions of the source. Line numbers are looked up when a problem is shown,
   * because editing a comment moves lines without planning again.
   */
  List<Function<ConfigSource, Problem>> findings() {
    return List.copyOf(findings);
  }

  private Optional<TableFile> rejectTable(String key, String message) {
    error(key, message);
    rejectedTables.add(key);
    return Optional.empty();
  }

  private void note(Severity severity, Function<ConfigSource, Problem> finding) {
    boolean firstError = severity == Severity.ERROR && !refused;
    refused |= firstError;
    if (firstError || findings.size() < MOST_FINDINGS) {
      findings.add(finding);
    }
  }

  private record LoadedTable(String path, FileContent content) implements TableFile {
    @Override
    public InputStream open() {
      return new ByteArrayInputStream(content.bytes());
    }
  }
}
