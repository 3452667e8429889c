package io.ferrule.mapping.csv;

import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Settings;
import io.ferrule.mapping.Parsers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reports one table's errors and warnings, up to a limit for each. */
public final class TableProblems {
  private static final int MAX_REPORTED = 50;

  /** A cause that more rows than this have is reported once. */
  private static final int MAX_ALIKE = 3;

  /** What differs between messages that have one cause: quoted cells, and numbers. */
  private static final Pattern PARTICULARS = Pattern.compile("\"[^\"]*+\"|\\b\\d\\w*+");

  private final Settings settings;
  private final String file;
  private final Set<String> warned = new HashSet<>();
  private final Map<String, Alike> rowErrors = new LinkedHashMap<>();
  private final Map<String, Integer> reportedAlike = new HashMap<>();
  private int errors;
  private int warnings;

  /** The first few errors that have one cause, and how many there are. */
  private static final class Alike {
    final List<Problem> first = new ArrayList<>();
    int count;
  }

  public TableProblems(Settings settings, String file) {
    this.settings = settings;
    this.file = file;
  }

  public String file() {
    return file;
  }

  /** Reports at once. After a few errors of one cause, one more message stands for the rest. */
  public void error(int line, String message) {
    int alike = full() ? 0 : reportedAlike.merge(cause(message), 1, Integer::sum);
    if (alike <= MAX_ALIKE) {
      String more = alike == MAX_ALIKE ? " (further rows with this error are not shown)" : "";
      report(Problem.Severity.ERROR, ++errors, line, message + more);
    }
  }

  /** Keeps an error until {@link #reportRowErrors}, so that rows with one cause can be counted. */
  public void rowError(int line, String message) {
    Alike alike = rowErrors.computeIfAbsent(cause(message), any -> new Alike());
    if (alike.count++ <= MAX_ALIKE) {
      alike.first.add(new Problem(Problem.Severity.ERROR, file, line, message));
    }
  }

  public void reportRowErrors() {
    rowErrors.values().stream()
        .flatMap(
            alike -> (alike.count > MAX_ALIKE ? List.of(summary(alike)) : alike.first).stream())
        .sorted(Comparator.comparingInt(Problem::line))
        .forEachOrdered(error -> report(error.severity(), ++errors, error.line(), error.message()));
    rowErrors.clear();
  }

  public void warning(int line, String message) {
    report(Problem.Severity.WARNING, ++warnings, line, message);
  }

  /** Warns only at the first line that has this message. */
  public void warningOnce(int line, String message) {
    if (warnings <= MAX_REPORTED && warned.add(message)) {
      warning(line, message);
    }
  }

  public boolean hasErrors() {
    return errors > 0 || !rowErrors.isEmpty();
  }

  /** Further errors would not be shown. */
  public boolean full() {
    return errors + rowErrors.size() > MAX_REPORTED;
  }

  private static String cause(String message) {
    // A column's title is quoted too, and two columns are two causes.
    int start = message.startsWith("column ") ? message.indexOf(": ") + 1 : 0;
    return message.substring(0, start)
        + PARTICULARS.matcher(message.substring(start)).replaceAll("");
  }

  private Problem summary(Alike alike) {
    Problem first = alike.first.get(0);
    String lines =
        alike.first.stream()
            .skip(1)
            .map(each -> String.valueOf(each.line()))
            .collect(Collectors.joining(", "));
    return new Problem(
        first.severity(),
        file,
        first.line(),
        "%s (and %s more rows like it: lines %s%s)"
            .formatted(
                first.message(),
                alike.count - 1,
                lines,
                alike.count > alike.first.size() ? ", ..." : ""));
  }

  private void report(Problem.Severity severity, int ordinal, int line, String message) {
    if (ordinal <= MAX_REPORTED) {
      settings.report(new Problem(severity, file, line, message));
    } else if (ordinal == MAX_REPORTED + 1) {
      String more =
          "more " + Parsers.word(severity) + "s follow; only " + MAX_REPORTED + " are shown";
      settings.report(new Problem(severity, file, line, more));
    }
  }
}
