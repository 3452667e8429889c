package io.ferrule.cm4.packet;

import java.util.Arrays;
import java.util.Optional;

/** The error replies. They carry no data, and do not say which command they answer. */
public enum Cm4ErrorCode {
  NAK(0x21, "the request arrived damaged (NAK), so check the wiring"),
  BAD_COMMAND(0x66, "it does not suit the monitor's present state (Bad CMD)"),
  UNKNOWN_COMMAND(0x67, "the monitor's software does not know it (Unknown CMD)");

  private final int code;
  private final String description;

  Cm4ErrorCode(int code, String description) {
    this.code = code;
    this.description = description;
  }

  static Optional<Cm4ErrorCode> withCode(int code) {
    return Arrays.stream(values()).filter(refusal -> refusal.code == code).findFirst();
  }

  @Override
  public String toString() {
    return description;
  }
}
