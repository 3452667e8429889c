package io.ferrule.itests.model.sequence;

/** What goes wrong with one request to a device. */
public enum Fault {
  NONE,
  LOSE_REQUEST,
  LOSE_REPLY,
  /** The reply comes just within the driver's timeout. */
  SLOW_REPLY,
  /** The reply comes after the driver's timeout, but within its time {@code late}. */
  LATE_REPLY,
  /** Late by so little that it meets the next request. */
  JUST_LATE_REPLY,
  /** One byte of the reply is wrong. Modbus TCP has no checksum, so there the reply is lost. */
  DAMAGE_REPLY,
  REFUSE
}
