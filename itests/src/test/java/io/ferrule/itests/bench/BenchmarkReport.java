package io.ferrule.itests.bench;

import java.util.ArrayList;
import java.util.List;

/** The results, as a Markdown table that also reads well in a terminal. */
final class BenchmarkReport {
  private static final String MISSED = "MISSED";
  private static final List<String> HEADER = List.of("Work", "Measured", "Target", "Result");

  private final String heading;
  private final List<List<String>> rows = new ArrayList<>(List.of(HEADER));

  BenchmarkReport(String heading) {
    this.heading = heading;
  }

  /** A measurement that has a target. */
  void check(String work, String measured, String target, boolean met) {
    rows.add(List.of(work, measured, target, met ? "met" : MISSED));
  }

  /** A measurement without a target. */
  void note(String work, String measured) {
    rows.add(List.of(work, measured, "", ""));
  }

  boolean allMet() {
    return rows.stream().noneMatch(row -> row.contains(MISSED));
  }

  @Override
  public String toString() {
    int[] widths = new int[HEADER.size()];
    for (List<String> row : rows) {
      for (int i = 0; i < widths.length; i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    StringBuilder table = new StringBuilder("\n" + heading + "\n\n");
    for (List<String> row : rows) {
      for (int i = 0; i < widths.length; i++) {
        table.append("| ").append(row.get(i));
        table.append(" ".repeat(widths[i] - row.get(i).length() + 1));
      }
      table.append("|\n");
      if (row.equals(HEADER)) {
        for (int width : widths) {
          table.append('|').append("-".repeat(width + 2));
        }
        table.append("|\n");
      }
    }
    return table.toString();
  }
}
