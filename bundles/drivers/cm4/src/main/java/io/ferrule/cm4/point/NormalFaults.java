package io.ferrule.cm4.point;

import java.util.Set;

/** The reasons for which a healthy monitor has no value for a point. */
public final class NormalFaults {
  static final String DISABLED = "the point is disabled";
  static final String COUNTER_OFF = "the Chemcassette counter is off";
  static final String NO_FILTER_DATE = "no date is set for this filter";
  static final String NO_AVERAGE = "the point has no average yet";
  static final String NO_ENTRY = "the history has no such entry";
  static final String NO_DETAILS = "voltage and relay faults come without details";

  private static final Set<String> ALL =
      Set.of(DISABLED, COUNTER_OFF, NO_FILTER_DATE, NO_AVERAGE, NO_ENTRY, NO_DETAILS);

  private NormalFaults() {}

  public static boolean includes(String reason) {
    return ALL.contains(reason);
  }
}
