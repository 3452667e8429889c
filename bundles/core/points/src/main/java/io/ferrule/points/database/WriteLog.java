package io.ferrule.points.database;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Logs each write once, with its origin, values and outcome. A master that repeats a write would
 * wear out a flash card, so repeats are only counted until something differs or ten minutes pass.
 */
final class WriteLog {
  private static final long REPEAT_WINDOW = Duration.ofMinutes(10).toNanos();
  private static final int MAX_REMEMBERED = 512;
  private static final int MAX_CHARACTERS = 2000;
  private static final Pattern INVISIBLE_CHARACTERS =
      Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

  private record LoggedWrite(String origin, List<Write> values, String outcome) {}

  private static final class LoggedLine {
    private final String line;
    private final Set<String> points;
    private final long at;
    private int repeats;

    LoggedLine(String line, Set<String> points, long at) {
      this.points = points;
      this.line = line;
      this.at = at;
    }
  }

  private final Consumer<String> sink;

  /**
   * The writes that are still the last one to each of their points, oldest first. So on, off and on
   * again are three lines.
   */
  private final Map<LoggedWrite, LoggedLine> recent = new LinkedHashMap<>();

  WriteLog(Consumer<String> sink) {
    this.sink = sink;
  }

  static String describe(WriteResult result) {
    String outcome = result.outcome().name().toLowerCase(Locale.ROOT).replace('_', ' ');
    return result.reason().isEmpty() ? outcome : outcome + ": " + result.reason();
  }

  void add(WriteJob job, String outcome, long now) {
    Set<String> points = job.asked().stream().map(Write::point).collect(Collectors.toSet());
    LoggedWrite write = new LoggedWrite(job.origin(), job.asked(), outcome);
    LoggedLine last = recent.get(write);
    if (last != null) {
      last.repeats++;
      return;
    }
    recent.entrySet().stream()
        .filter(entry -> !Collections.disjoint(entry.getValue().points, points))
        .map(Map.Entry::getKey)
        .toList()
        .forEach(this::forget);
    if (recent.size() == MAX_REMEMBERED) {
      forget(recent.keySet().iterator().next());
    }
    String values = job.asked().stream().map(WriteLog::describe).collect(Collectors.joining(", "));
    String line = "write from " + safe(job.origin()) + ": " + safe(values) + ": " + safe(outcome);
    recent.put(write, new LoggedLine(line, points, now));
    sink.accept(line);
  }

  void sweep(long now) {
    recent.entrySet().stream()
        .takeWhile(entry -> now - entry.getValue().at >= REPEAT_WINDOW)
        .map(Map.Entry::getKey)
        .toList()
        .forEach(this::forget);
  }

  void close() {
    List.copyOf(recent.keySet()).forEach(this::forget);
  }

  private void forget(LoggedWrite key) {
    LoggedLine last = recent.remove(key);
    if (last != null && last.repeats > 0) {
      sink.accept(last.line + " (" + last.repeats + " more like this)");
    }
  }

  private static String describe(Write write) {
    Value value = write.value();
    if (value == null) {
      return write.point() + " released";
    }
    return write.point() + " = " + (value instanceof Value.Text ? "\"" + value + "\"" : value);
  }

  /**
   * Shortens text and replaces control characters. The hash tells two long writes apart that differ
   * only near the end.
   */
  private static String safe(String text) {
    String shown =
        text.length() <= MAX_CHARACTERS
            ? text
            : text.substring(0, MAX_CHARACTERS) + "... #" + Integer.toHexString(text.hashCode());
    return INVISIBLE_CHARACTERS.matcher(shown).replaceAll("?");
  }
}
