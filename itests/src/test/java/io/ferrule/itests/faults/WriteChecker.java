package io.ferrule.itests.faults;

import io.ferrule.itests.faults.SoakStatistics.Violation;
import java.util.HashMap;
import java.util.Map;

/**
 * Compares the writes that reach devices with those that masters asked for. Each write has a unique
 * value.
 */
final class WriteChecker {
  private final SoakStatistics statistics;
  private final Map<Float, RequestedWrite> writes = new HashMap<>();

  /** The outcome that a server reports for a write. */
  enum WriteOutcome {
    CONFIRMED,
    NOT_SENT,
    UNKNOWN
  }

  private static final class RequestedWrite {
    final String description;
    final String point;
    boolean taken;
    boolean denied;

    RequestedWrite(String master, String point, float value) {
      this.description = "%s = %s from %s".formatted(point, value, master);
      this.point = point;
    }
  }

  WriteChecker(SoakStatistics statistics) {
    this.statistics = statistics;
  }

  /** The value that the master is to write. */
  synchronized float nextValue(String master, String point) {
    float value = writes.size() + 1.5f;
    writes.put(value, new RequestedWrite(master, point, value));
    return value;
  }

  synchronized void taken(String point, float value) {
    RequestedWrite write = writes.get(value);
    if (write == null || !write.point.equals(point)) {
      unrequested(point + " = " + value);
      return;
    }
    if (write.taken) {
      statistics.violation(Violation.REPEATED, write.description);
    } else if (write.denied) {
      statistics.violation(
          Violation.MISREPORTED, write.description + " was called not sent, and then arrived");
    }
    write.taken = true;
  }

  void unrequested(String what) {
    statistics.violation(Violation.UNREQUESTED, what);
  }

  synchronized void answered(float value, WriteOutcome outcome) {
    RequestedWrite write = writes.get(value);
    write.denied = outcome == WriteOutcome.NOT_SENT;
    if (write.taken ? write.denied : outcome == WriteOutcome.CONFIRMED) {
      statistics.violation(
          Violation.MISREPORTED,
          "%s is %s; arrived: %b".formatted(write.description, outcome, write.taken));
    }
  }
}
