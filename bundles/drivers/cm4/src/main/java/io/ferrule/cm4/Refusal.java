package io.ferrule.cm4;

import java.util.Arrays;
import java.util.Optional;

/** The replies that say no. They carry no data, and do not say which command they answer. */
enum Refusal {
  NAK(0x21, "the request arrived damaged (NAK), so check the wiring"),
  BAD_COMMAND(0x66, "it does not suit the monitor's present state (Bad CMD)"),
  UNKNOWN_COMMAND(0x67, "the monitor's software does not know it (Unknown CMD)");

  private final int code;
  private final String words;

  Refusal(int code, String words) {
    this.code = code;
    this.words = words;
  }

  static Optional<Refusal> withCode(int code) {
    return Arrays.stream(values()).filter(refusal -> refusal.code == code).findFirst();
  }

  @Override
  public String toString() {
    return words;
  }
}
