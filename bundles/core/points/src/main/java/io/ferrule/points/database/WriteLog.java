package io.ferrule.points.database;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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

  private static final class LoggedLine {
    private final String line;
    private final long at;
    private int repeats;

    LoggedLine(String line, long at) {
      this.line = line;
      this.at = at;
    }
  }

  private final Consumer<String> sink;

  /**
   * The last line for each write's first point, oldest first. So on, off and on again are three
   * lines.
   */
  private final Map<String, LoggedLine> recent = new LinkedHashMap<>();

  WriteLog(Consumer<String> sink) {
    this.sink = sink;
  }

  static String describe(WriteResult result) {
    String outcome = result.outcome().name().toLowerCase(Locale.ROOT).replace('_', ' ');
    return result.reason().isEmpty() ? outcome : outcome + ": " + result.reason();
  }

  void add(WriteJob job, String outcome, long now) {
    String values = job.asked().stream().map(WriteLog::describe).collect(Collectors.joining(", "));
    String line = "write from " + safe(job.origin()) + ": " + safe(values) + ": " + safe(outcome);
    String key = job.asked().isEmpty() ? "" : safe(job.asked().get(0).point());
    LoggedLine last = recent.get(key);
    if (last != null && last.line.equals(line)) {
      last.repeats++;
      return;
    }
    if (last != null) {
      forget(key);
    } else if (recent.size() == MAX_REMEMBERED) {
      forget(recent.keySet().iterator().next());
    }
    recent.put(key, new LoggedLine(line, now));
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

  private void forget(String key) {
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
   * Shortens text and replaces control characters. The hash keeps two long writes that differ only
   * near the end from counting as repeats.
   */
  private static String safe(String text) {
    String shown =
        text.length() <= MAX_CHARACTERS
            ? text
            : text.substring(0, MAX_CHARACTERS) + "... #" + Integer.toHexString(text.hashCode());
    return INVISIBLE_CHARACTERS.matcher(shown).replaceAll("?");
  }
}
