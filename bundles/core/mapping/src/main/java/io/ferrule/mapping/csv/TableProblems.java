package io.ferrule.mapping.csv;

import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Settings;
import io.ferrule.mapping.Parsers;
import java.util.HashSet;
import java.util.Set;

/** Reports one table's errors and warnings, up to a limit for each. */
public final class TableProblems {
  private static final int MAX_REPORTED = 50;

  private final Settings settings;
  private final String file;
  private final Set<String> warned = new HashSet<>();
  private int errors;
  private int warnings;

  public TableProblems(Settings settings, String file) {
    this.settings = settings;
    this.file = file;
  }

  public String file() {
    return file;
  }

  public void error(int line, String message) {
    report(Problem.Severity.ERROR, ++errors, line, message);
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
    return errors > 0;
  }

  /** Further errors would not be shown. */
  public boolean full() {
    return errors > MAX_REPORTED;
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
