package io.ferrule.itests.model.check;

/** What an answer tells a client, in the terms of the manual's table of outcomes. */
public enum Answer {
  /** No answer came. */
  NONE,
  /** A read was answered, or a write was confirmed. */
  SUCCESS,
  /** The gateway took the write, and promises no more. */
  ACCEPTED,
  /** A read failed, or nothing of a write was sent. */
  FAILED,
  /** The device refused the write, or took only a part of it. */
  REJECTED,
  /** The write may have happened. */
  UNKNOWN
}
