package io.ferrule.mapping;

import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Settings;

/** Reports the faults of one table, up to a number that someone would still read. */
final class Problems {
  private static final int MOST = 50;

  private final Settings settings;
  private final String file;
  private int errors;
  private int warnings;

  Problems(Settings settings, String file) {
    this.settings = settings;
    this.file = file;
  }

  String file() {
    return file;
  }

  void error(int line, String message) {
    report(Problem.Severity.ERROR, ++errors, line, message);
  }

  void warning(int line, String message) {
    report(Problem.Severity.WARNING, ++warnings, line, message);
  }

  boolean any() {
    return errors > 0;
  }

  /** Further errors would not be shown. */
  boolean full() {
    return errors > MOST;
  }

  private void report(Problem.Severity severity, int ordinal, int line, String message) {
    if (ordinal <= MOST) {
      settings.report(new Problem(severity, file, line, message));
    } else if (ordinal == MOST + 1) {
      String more = "more " + Parsers.word(severity) + "s follow; only " + MOST + " are shown";
      settings.report(new Problem(severity, file, line, more));
    }
  }
}
