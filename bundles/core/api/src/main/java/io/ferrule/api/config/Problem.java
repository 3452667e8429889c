package io.ferrule.api.config;

/**
 * A fault in a configuration or table. It prints as {@code file:line: cause}.
 *
 * @param line counted from 1; 0 if no line applies
 */
public record Problem(Severity severity, String file, int line, String message) {

  /** An error refuses the configuration; a warning does not. */
  public enum Severity {
    ERROR,
    WARNING
  }

  @Override
  public String toString() {
    return file
        + (line > 0 ? ":" + line : "")
        + (severity == Severity.WARNING ? ": warning: " : ": ")
        + message;
  }
}
