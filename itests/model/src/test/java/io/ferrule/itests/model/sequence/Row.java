package io.ferrule.itests.model.sequence;

/** The rows of each device's table, in the order of their addresses. */
public enum Row {
  /** A setpoint. Its {@code encode} fails from {@link #ENCODE_LIMIT} up. */
  SET,
  /** Read-only. */
  TEMP,
  /** The four words are read on demand. The device changes them together, like a counter. */
  WORD0,
  WORD1,
  WORD2,
  WORD3,
  /** A BACnet output. */
  OUT,
  /** A BACnet output with a {@code default}. */
  FAN,
  /** Write-only, with a shortest time between writes. */
  PULSE,
  /** With a shortest time between writes, for which the newest value waits. */
  RAMP,
  /** With {@code verify} on a Modbus device. */
  HELD,
  /** With {@code write = on-change}. */
  CALM;

  public static final int ENCODE_LIMIT = 20_000;
  public static final int MAX = 30_000;
  public static final int FAN_DEFAULT = 7;

  public boolean onDemand() {
    return name().startsWith("WORD");
  }

  public boolean output() {
    return this == OUT || this == FAN;
  }

  /** Whether the table lets a client write this value. */
  public boolean accepts(int value) {
    return this != TEMP && value <= MAX && (this != SET || value < ENCODE_LIMIT);
  }
}
