package io.ferrule.api.point;

/** How far a value can be trusted. Only {@link #GOOD} may be served without a warning. */
public enum Quality {
  GOOD,
  /** Never read. */
  WAITING,
  /** Read too long ago. */
  STALE,
  /** The device does not answer. */
  OFFLINE,
  /** The device reports that the value is invalid, or the value cannot be converted. */
  FAULT
}
