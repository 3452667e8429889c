package io.ferrule.api.point;

/** How far a value can be trusted. Only {@link #GOOD} may be served without a warning. */
public enum Quality {
  GOOD,
  /** Never read. */
  WAITING,
  /** Read too long ago. */
  STALE,
  /** The device is silent. */
  OFFLINE,
  /** The device, or the conversion, says that the value is no good. */
  FAULT
}
