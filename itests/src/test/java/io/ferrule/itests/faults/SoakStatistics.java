package io.ferrule.itests.faults;

import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Counts what the soak did, and the violations that it found. */
final class SoakStatistics {
  private static final int MOST_NOTES = 30;

  private final Map<String, Map<String, Long>> rows = new TreeMap<>();
  private final long[] violations = new long[Violation.values().length];
  private final List<String> notes = new ArrayList<>();

  /** What must never happen. */
  enum Violation {
    WRONG("wrong values served as good"),
    OLD("old values served as good"),
    TORN("torn values"),
    REPEATED("repeated writes"),
    UNREQUESTED("unrequested writes"),
    MISREPORTED("writes with a false outcome");

    final String description;

    Violation(String description) {
      this.description = description;
    }
  }

  synchronized void count(String what, String where) {
    rows.computeIfAbsent(what, any -> new TreeMap<>()).merge(where, 1L, Long::sum);
  }

  synchronized long of(String what, String where) {
    return rows.getOrDefault(what, Map.of()).getOrDefault(where, 0L);
  }

  synchronized void violation(Violation violation, String detail) {
    violations[violation.ordinal()]++;
    if (notes.size() < MOST_NOTES) {
      notes.add("%s %s: %s".formatted(LocalTime.now(), violation, detail));
    }
  }

  synchronized long of(Violation violation) {
    return violations[violation.ordinal()];
  }

  /** Descriptions of the first violations. */
  synchronized List<String> violations() {
    return List.copyOf(notes);
  }

  @Override
  public synchronized String toString() {
    StringBuilder text = new StringBuilder();
    rows.forEach(
        (what, row) -> {
          long sum = row.values().stream().mapToLong(Long::longValue).sum();
          text.append("%,9d %s %s%n".formatted(sum, what, row));
        });
    for (Violation violation : Violation.values()) {
      text.append("%,9d %s%n".formatted(of(violation), violation.description));
    }
    return text.toString();
  }
}
