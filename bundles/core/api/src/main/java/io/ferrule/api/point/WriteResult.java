package io.ferrule.api.point;

/**
 * How a write ended.
 *
 * @param reason why it was not confirmed, as text for the user; empty when confirmed
 */
public record WriteResult(Outcome outcome, String reason) {

  public static final WriteResult CONFIRMED = new WriteResult(Outcome.CONFIRMED, "");

  /** The outcome of the write. */
  public enum Outcome {
    /** The device confirmed every value. */
    CONFIRMED,
    /** Not sent: there is no such point, or it is read-only. */
    NOT_WRITABLE,
    /** Not sent: a value is outside its point's type or limits. */
    BAD_VALUE,
    /** Not sent: too many writes are waiting. */
    BUSY,
    /** Not sent: the device could not be reached in time, or the write was withdrawn. */
    NOT_SENT,
    /** Sent, and the device refused it; or only some of its values were written. */
    REJECTED,
    /** Sent and never answered. The device may or may not have acted on it. */
    UNKNOWN
  }
}
