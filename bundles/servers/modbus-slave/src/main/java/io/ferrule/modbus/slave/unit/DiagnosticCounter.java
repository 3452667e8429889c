package io.ferrule.modbus.slave.unit;

/** What is counted, for the status and for function 8. */
public enum DiagnosticCounter {
  /** Good frames on the port, to or from any slave. */
  FRAMES(true),
  BAD_FRAMES(true),
  ECHOES(true),
  EXPIRED(true),
  UNKNOWN_UNITS(true),
  REQUESTS(false),
  EXCEPTIONS(false),
  BUSY(false),
  UNANSWERED(false),
  WRITES(false),
  REFRESHES(false);

  private final boolean ofPort;

  DiagnosticCounter(boolean ofPort) {
    this.ofPort = ofPort;
  }

  /** Whether all the units of a port share it. */
  boolean ofPort() {
    return ofPort;
  }
}
