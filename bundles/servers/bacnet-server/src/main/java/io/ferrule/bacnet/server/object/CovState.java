package io.ferrule.bacnet.server.object;

import io.ferrule.bacnet.encoding.Datum;
import java.util.List;

/**
 * The Present_Value, Reliability and Out_Of_Service of a point's object. A change in value or flags
 * causes a COV notification.
 */
public record CovState(Datum value, int reliability, boolean outOfService) {
  static final int NO_FAULT = 0;
  static final int NO_OUTPUT = 6;
  static final int UNRELIABLE_OTHER = 7;
  static final int COMMUNICATION_FAILURE = 12;
  static final int LAST_RELIABILITY = 24;

  /** In alarm, fault, overridden, out of service. */
  public Datum statusFlags() {
    return new Datum.Bits(List.of(false, reliability != NO_FAULT, false, outOfService));
  }
}
