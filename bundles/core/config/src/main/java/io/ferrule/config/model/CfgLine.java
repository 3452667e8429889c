package io.ferrule.config.model;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One line of a .cfg file. An error message never quotes the line, which may hold a password. */
public sealed interface CfgLine {

  /** A blank line or a comment. */
  record Comment() implements CfgLine {}

  /** A line that cannot be read. */
  record Fault(String message) implements CfgLine {}

  /** A key and its value, which is written from column {@code start} to before {@code end}. */
  record Entry(String key, String value, int start, int end) implements CfgLine {
    @Override
    public String toString() {
      return key;
    }
  }

  Pattern KEY = Pattern.compile("[\\p{L}\\p{N}_.-]{1,128}");
  Pattern REMARK = Pattern.compile("(?s)\\h*+(?:(?:[#!;]|//).*)?");
  Pattern ASSIGNMENT = Pattern.compile("\\h*+(" + KEY + ")\\h*+[=:]\\h*+");

  /**
   * An opening quote. Karaf puts a type letter before a value that is not a string, as in {@code
   * I"9600"}.
   */
  Pattern OPENING = Pattern.compile("[TILXSBilxsb]?\"|['\u201C\u201E\u2018]");

  Pattern COMMENT = Pattern.compile("^#(?=\\h|$)|\\h#");
  Pattern ESCAPE = Pattern.compile("\\\\(?:u([0-9a-fA-F]{4})|([\\\\\"':=#! ]))");

  static CfgLine parse(String line) {
    if (line.chars().anyMatch(c -> c < ' ' && c != '\t')) {
      return new Fault("expected text, found control characters; save the file as plain text");
    }
    if (REMARK.matcher(line).matches()) {
      return new Comment();
    }
    Matcher assignment = ASSIGNMENT.matcher(line);
    if (!assignment.lookingAt()) {
      return new Fault("expected key = value, with no space in the key, or a comment after #");
    }
    String key = assignment.group(1);
    Matcher opening = OPENING.matcher(line).region(assignment.end(), line.length());
    return opening.lookingAt()
        ? quoted(key, line, opening.start(), opening.end())
        : bare(key, line, assignment.end());
  }

  /** Writes a value so that {@link #parse} gives it back. */
  static String print(String value, boolean asciiOnly) {
    StringBuilder escaped = new StringBuilder();
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if (c == '"' || c == '\\') {
        escaped.append('\\').append(c);
      } else if (c < ' ' || (c > '~' && (asciiOnly || !Character.isLetter(c)))) {
        escaped.append(String.format("\\u%04x", (int) c));
      } else {
        escaped.append(c);
      }
    }
    boolean plain = escaped.chars().noneMatch(c -> "\\#'".indexOf(c) >= 0);
    return plain && value.equals(value.strip()) ? value : "\"" + escaped + '"';
  }

  private static CfgLine bare(String key, String line, int start) {
    Matcher comment = COMMENT.matcher(line).region(start, line.length());
    int end = line.length();
    if (comment.find()) {
      end = comment.start();
      boolean numbered =
          comment.end() < line.length() && Character.isDigit(line.charAt(comment.end()));
      if (numbered || (end > start && PasswordFilter.isSecret(key))) {
        return new Fault(
            key + ": the # could be a comment or part of the value; put the value in quotes");
      }
    }
    while (end > start
        && (line.charAt(end - 1) == '\t' || Character.isSpaceChar(line.charAt(end - 1)))) {
      end--;
    }
    return new Entry(key, unescape(line.substring(start, end)), start, end);
  }

  private static CfgLine quoted(String key, String line, int start, int inside) {
    char opening = line.charAt(inside - 1);
    String closers =
        switch (opening) {
          case '"', '\'' -> String.valueOf(opening);
          case '\u2018' -> "\u2019";
          default -> "\u201D\u201C";
        };
    int close = closing(line, inside, closers, opening == '"');
    if (close < 0) {
      // A Windows folder ends in a backslash that escapes nothing.
      close = closing(line, inside, closers, false);
    }
    if (close < 0) {
      return new Fault(key + ": the closing quote is missing");
    }
    if (!REMARK.matcher(line).region(close + 1, line.length()).matches()) {
      return new Fault(key + ": expected nothing but a comment after the closing quote");
    }
    String value = line.substring(inside, close);
    return new Entry(key, opening == '"' ? unescape(value) : value, start, close + 1);
  }

  private static int closing(String line, int from, String closers, boolean escapes) {
    int at = from;
    while (at < line.length() && closers.indexOf(line.charAt(at)) < 0) {
      at += escapes && line.charAt(at) == '\\' ? 2 : 1;
    }
    return at < line.length() ? at : -1;
  }

  /**
   * Java and Karaf escape backslashes when they save, but people type Windows paths unescaped. So
   * backslashes are treated as escapes only if every one of them starts a valid escape.
   */
  private static String unescape(String text) {
    if (ESCAPE.matcher(text).replaceAll("").indexOf('\\') >= 0) {
      return text;
    }
    return ESCAPE
        .matcher(text)
        .replaceAll(
            escape ->
                Matcher.quoteReplacement(
                    escape.group(1) == null
                        ? escape.group(2)
                        : Character.toString(Integer.parseInt(escape.group(1), 16))));
  }
}
