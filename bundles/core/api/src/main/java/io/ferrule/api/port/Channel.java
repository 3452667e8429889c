package io.ferrule.api.port;

import org.osgi.annotation.versioning.ProviderType;

/**
 * One open byte stream of a port; use it on the {@link Loop} only. Received bytes stay here until
 * they are taken, so half a frame survives a change of holder. An adapter's echo never shows.
 */
@ProviderType
public interface Channel {

  /** The most bytes that wait. Beyond it a serial line loses its oldest, and TCP stops reading. */
  int CAPACITY = 4096;

  Medium medium();

  /** For messages: {@code /dev/ttyUSB0 (9600 8N1)}, or the other end's address. */
  String label();

  /**
   * Nanoseconds for one character at the line's baud rate and format. On TCP it is 0, unless the
   * port states the baud rate of a serial line behind it.
   */
  long characterTime();

  /** How many bytes wait. */
  int available();

  /** A waiting byte, 0 to 255; index 0 is the oldest. */
  int peek(int index);

  /** A copy of the oldest {@code count} waiting bytes. */
  byte[] copy(int count);

  /** Whether the port has the key {@code echo}, and so keeps an adapter's echo from its holder. */
  default boolean removesEcho() {
    return false;
  }

  /** When a waiting byte arrived. */
  long arrivedAt(int index);

  /**
   * Says that the waiting bytes are no use until at least this many more have come. A serial line
   * may then hand them over together, which spares a wake-up for each. They can be stamped late by
   * as long as they take on the wire, so this is not for protocols that time the gaps in a frame.
   */
  default void expect(int count) {}

  /** Removes the oldest bytes and traces them as one frame. */
  byte[] take(int count);

  /** Like {@link #take}, for a frame with a password: the trace shows only its first bytes. */
  byte[] takeSecret(int count, int shown);

  /** Removes the oldest bytes, and traces and counts them as dropped. */
  void drop(int count, String why);

  /** Like {@link #drop}, for bytes that could hold a password: the trace shows none of them. */
  void dropSecret(int count, String why);

  /**
   * Sends and traces one frame without waiting for it to leave. On a closed channel it is lost; a
   * peer that takes no more bytes has its channel closed.
   */
  void send(byte[] frame);

  /** Like {@link #send}, for a frame with a password: the trace shows only its first bytes. */
  void sendSecret(byte[] frame, int shown);

  /** When the last byte came in, or when the last byte sent has or will have left, if later. */
  long idleAt();

  /** Ends a TCP connection; an outgoing one is made again. On a serial line, does nothing. */
  void close(String why);

  /** What carries the bytes. */
  enum Medium {
    SERIAL,
    /** A connection that we made: {@code tcp://}. */
    OUTGOING,
    /** A connection that we accepted: {@code listen://}. */
    ACCEPTED
  }
}
