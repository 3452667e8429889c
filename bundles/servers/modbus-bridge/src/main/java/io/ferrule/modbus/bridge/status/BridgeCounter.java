package io.ferrule.modbus.bridge.status;

/** The statistics of a bridge. Each is shown under its name in lower case, with hyphens. */
public enum BridgeCounter {
  REQUESTS,
  REPLIES,
  EXCEPTIONS,
  TIMEOUTS,
  NOT_SENT,
  REFUSED,
  WRITES,
  BROADCASTS,
  LATE_REPLIES,
  BAD_FRAMES,
  ECHOES
}
