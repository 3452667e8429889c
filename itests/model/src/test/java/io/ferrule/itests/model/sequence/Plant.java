package io.ferrule.itests.model.sequence;

import java.util.List;
import java.util.stream.Collectors;

/**
 * The devices of one run, and the times in their configuration, in milliseconds.
 *
 * @param settles whether the devices apply a write only some time after they confirm it
 * @param limitsOutputs whether the outputs too have a column {@code write}
 */
public record Plant(List<FieldLine> lines, boolean settles, boolean limitsOutputs) {
  /**
   * Set to run against code that behaves as release 0.1.0 does. It has no {@code settle}, {@code
   * default}, waiting writes or stored slots, so the run neither configures nor expects them.
   */
  public static final boolean BASELINE = Boolean.getBoolean("model.baseline");

  public static final int TIMEOUT = 300;
  public static final int LATE_REPLY = 700;
  public static final int STALE = 4000;
  public static final int MAX_AGE = 500;
  public static final int WRITE_TIMEOUT = 1500;
  public static final int WRITE_SPACING = 1000;
  public static final int APPLY_DELAY = 200;

  public static Plant parse(String line) {
    List<String> words = List.of(line.strip().split(" +"));
    return new Plant(
        words.subList(1, 1 + Point.DEVICES).stream()
            .map(word -> Words.parse(FieldLine.class, word))
            .toList(),
        words.contains("settle"),
        words.contains("limits"));
  }

  public FieldLine line(int device) {
    return lines.get(device);
  }

  public boolean onChange(Row row) {
    return row == Row.CALM || (row == Row.OUT && limitsOutputs);
  }

  /** Whether a write to the row waits for its turn. */
  public boolean waits(Row row) {
    return !BASELINE && (row == Row.RAMP || (row == Row.FAN && limitsOutputs));
  }

  @Override
  public String toString() {
    return lines.stream()
        .map(Words::of)
        .collect(
            Collectors.joining(
                " ", "plant ", (settles ? " settle" : "") + (limitsOutputs ? " limits" : "")));
  }
}
