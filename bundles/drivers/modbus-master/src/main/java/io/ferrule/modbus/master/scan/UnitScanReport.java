package io.ferrule.modbus.master.scan;

import io.ferrule.api.port.Channel.Medium;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.LongSupplier;

/** Prints a scan's finds as they come, and its progress beside them. */
final class UnitScanReport {
  private static final long BETWEEN_LINES = Duration.ofSeconds(5).toNanos();
  private static final int WIDTH = 78;

  private final UnitScanPlan plan;
  private final int total;
  private final LongSupplier clock;
  private final PrintWriter out;
  private final PrintWriter err;
  private final long began;
  private final Set<Integer> found = new HashSet<>();
  private final Set<String> noisy = new LinkedHashSet<>();
  private long shownAt;
  private int done;

  UnitScanReport(
      UnitScanPlan plan, int settings, LongSupplier clock, PrintWriter out, PrintWriter err) {
    this.plan = plan;
    this.total = settings * plan.units().size();
    this.clock = clock;
    this.out = out;
    this.err = err;
    this.began = clock.getAsLong();
    this.shownAt = began - BETWEEN_LINES;
  }

  void tried(UnitScanPlan.LineSetting setting, int unit, UnitProber.ProbeResult finding) {
    done++;
    if (!finding.answer().isEmpty()) {
      found.add(unit);
      print("unit %s answers at %s: %s".formatted(unit, setting, finding.answer()));
    } else if (finding.noise()) {
      noisy.add(setting.toString());
    }
    long now = clock.getAsLong();
    if (plan.redraw() || now - shownAt >= BETWEEN_LINES) {
      shownAt = now;
      Duration left = Duration.ofNanos((now - began) / done * (total - done));
      String progress =
          "%3d%%  %s, unit %s; %s found; %d:%02d left"
              .formatted(
                  100L * done / total,
                  setting,
                  unit,
                  found.size(),
                  left.toMinutes(),
                  left.toSecondsPart());
      err.print(plan.redraw() ? padded(progress) : progress + System.lineSeparator());
      err.flush();
    }
  }

  /** True if a unit was found. */
  boolean finish(Medium medium) {
    if (!noisy.isEmpty()) {
      print("Unreadable bytes came at " + String.join(", ", noisy) + ".");
      print("That is a device with another setting, two with one address, or another master.");
    }
    print(
        switch (found.size()) {
          case 0 ->
              medium == Medium.SERIAL
                  ? "No unit answered. Check power and wiring (swap A and B), or raise the timeout."
                  : "No unit answered. Raise the timeout, or try --framing rtu for a serial device server.";
          case 1 -> "1 unit answered.";
          default -> found.size() + " units answered.";
        });
    return !found.isEmpty();
  }

  private void print(String line) {
    if (plan.redraw()) {
      err.print(padded(""));
      err.flush();
    }
    out.println(line);
    out.flush();
  }

  private static String padded(String line) {
    return line + " ".repeat(Math.max(0, WIDTH - line.length())) + "\r";
  }
}
