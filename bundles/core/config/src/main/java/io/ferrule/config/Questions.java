package io.ferrule.config;

import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Problem.Severity;
import io.ferrule.api.config.Settings;
import io.ferrule.api.config.TableFile;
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

/** The settings that a kind is handed. It notes what the kind asks, is told and objects to. */
final class Questions implements Settings {
  private static final int MOST_FINDINGS = 200;

  private final Home home;
  private final String name;
  private final KeyValues keys;
  private final Function<String, Content> shelf;
  private final Set<String> asked = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private final List<String> answers = new ArrayList<>();
  private final Map<String, Content> tables = new HashMap<>();
  private final Set<String> lostTables = new TreeSet<>();
  private final List<Function<Source, Problem>> findings = new ArrayList<>();
  private boolean refused;

  Questions(Home home, String name, KeyValues keys, Function<String, Content> shelf) {
    this.home = home;
    this.name = name;
    this.keys = keys;
    this.shelf = shelf;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String get(String key, String fallback) {
    String answer = key.equals(KeyValues.NAME) ? name : keys.map().getOrDefault(key, fallback);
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
      return lose(
          key,
          "expected the name of a file in "
              + home.tables()
              + ", without a folder, found "
              + Words.quote(file));
    }
    Content content = tables.computeIfAbsent(file, shelf);
    return content.isFaulty()
        ? lose(key, home.showTable(file) + " " + content.fault())
        : Optional.of(new Table(home.showTable(file), content));
  }

  @Override
  public void error(String key, String message) {
    // A kind that then calls its table missing would only mislead.
    if (!lostTables.contains(key)) {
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
            problem.severity(), problem.file(), problem.line(), Words.printable(problem.message()));
    note(problem.severity(), source -> safe);
  }

  /** Called when the kind has asked for all that it knows. */
  void refuseOtherKeys() {
    for (String key : keys.map().keySet()) {
      if (key.equalsIgnoreCase(KeyValues.NAME)) {
        warning(
            key,
            "ignored, since this one is called "
                + Words.quote(name)
                + "; to rename it, rename its file");
      } else if (!asked.contains(key)) {
        String hint = Words.didYouMean(key, asked);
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

  Map<String, Content> tables() {
    return Map.copyOf(tables);
  }

  /** Each takes its line from the file as it is when shown, which a comment may have moved. */
  List<Function<Source, Problem>> findings() {
    return List.copyOf(findings);
  }

  private Optional<TableFile> lose(String key, String message) {
    error(key, message);
    lostTables.add(key);
    return Optional.empty();
  }

  private void note(Severity severity, Function<Source, Problem> finding) {
    boolean firstError = severity == Severity.ERROR && !refused;
    refused |= firstError;
    if (firstError || findings.size() < MOST_FINDINGS) {
      findings.add(finding);
    }
  }

  private record Table(String path, Content content) implements TableFile {
    @Override
    public InputStream open() {
      return new ByteArrayInputStream(content.bytes());
    }
  }
}
