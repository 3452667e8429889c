package io.ferrule.shell;

import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Reading;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The table that {@code points} and {@code read} print. */
final class ReadingTable {
  private static final List<String> HEADER =
      List.of("POINT", "VALUE", "UNIT", "QUALITY", "AGE", "ACCESS", "ADDRESS", "REASON");

  private ReadingTable() {}

  /** The readings are in the order of the points. */
  static void print(Map<String, PointInfo> points, List<Reading> readings, PrintWriter out) {
    long now = System.nanoTime();
    List<List<String>> rows = new ArrayList<>();
    points.forEach(
        (name, info) -> {
          Reading reading = readings.get(rows.size());
          rows.add(
              List.of(
                  name,
                  ValueText.show(info, reading.value()),
                  info.unit(),
                  TerminalOutput.word(reading.quality()),
                  reading.value() == null
                      ? ""
                      : age(Duration.ofNanos(Math.max(0, now - reading.readAt()))),
                  (info.access().readable() ? "r" : "") + (info.access().writable() ? "w" : ""),
                  info.address(),
                  reading.reason()));
        });
    TerminalOutput.table(HEADER, rows, out);
  }

  private static String age(Duration age) {
    if (age.toMinutes() < 2) {
      return String.format(Locale.ROOT, "%.1fs", age.toMillis() / 1000.0);
    }
    return age.toHours() < 2 ? age.toMinutes() + "min" : age.toHours() + "h";
  }
}
