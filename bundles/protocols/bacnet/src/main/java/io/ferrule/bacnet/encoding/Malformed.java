package io.ferrule.bacnet.encoding;

/** Thrown for octets that break BACnet's encoding rules. */
public final class Malformed extends Exception {
  private static final long serialVersionUID = 1L;

  /** The kind of fault, which decides the reason in a Reject PDU. */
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
