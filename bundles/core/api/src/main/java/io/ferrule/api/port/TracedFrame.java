package io.ferrule.api.port;

import java.time.Instant;

/**
 * An entry in a port's trace buffer of recent frames.
 *
 * @param hex the bytes, separated by spaces, with {@code **} for each secret one
 * @param meaning the decoded frame, or why the bytes were dropped; may be empty
 */
public record TracedFrame(
    long sequence, Instant time, Direction direction, String channel, String hex, String meaning) {

  /** Which way the bytes went. */
  public enum Direction {
    SENT,
    RECEIVED,
    DROPPED
  }
}
