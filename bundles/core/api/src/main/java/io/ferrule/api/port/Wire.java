package io.ferrule.api.port;

import io.ferrule.api.port.Channel.Medium;

/**
 * The properties of a port that determine how long a frame takes to transmit.
 *
 * @param baud 0 on a TCP port that has no baud rate set
 * @param characterBits with start, parity and stop bits: 10 for 8N1
 */
public record Wire(Medium medium, int baud, int characterBits) {
  /** The default for a port that is not configured: a serial line at 9600 8N1. */
  public static final Wire USUAL = new Wire(Medium.SERIAL, 9600, 10);

  /** Nanoseconds for one character; 0 if the baud rate is not known. */
  public long characterTime() {
    return baud == 0 ? 0 : characterBits * 1_000_000_000L / baud;
  }
}
