package io.ferrule.bacnet.encoding;

/** Octets that break BACnet's encoding rules. */
public final class Malformed extends Exception {
  private static final long serialVersionUID = 1L;

  /** What is wrong, as far as a Reject can tell it. */
  public enum Fault {
    MISSING,
    SURPLUS,
    OUT_OF_RANGE,
    INVALID
  }

  private final Fault fault;

  public Malformed(String message) {
    this(Fault.INVALID, message);
  }

  public Malformed(Fault fault, String message) {
    super(message, null, false, false);
    this.fault = fault;
  }

  public Fault fault() {
    return fault;
  }
}
