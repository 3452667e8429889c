package io.ferrule.api.port;

import org.osgi.annotation.versioning.ProviderType;

/**
 * One open byte stream of a port; use it on the {@link Loop} only. Received bytes stay in its
 * buffer until they are taken, so a partly received frame is kept when the lease's holder changes.
 * An adapter's echo is removed if {@link #removesEcho} is true.
 */
@ProviderType
public interface Channel {

  /**
   * The size of the receive buffer, in bytes. When it is full, a serial line loses its oldest
   * bytes, and TCP stops reading.
   */
  int CAPACITY = 4096;

  Medium medium();

  /** For messages: {@code /dev/ttyUSB0 (9600 8N1)}, or the other end's address. */
  String label();

  /**
   * Nanoseconds for one character at the line's baud rate and format. On TCP it is 0, unless the
   * port states the baud rate of a serial line behind it.
   */
  long characterTime();

  /** The number of received bytes that are waiting in the buffer. */
  int available();

  /** A waiting byte, 0 to 255; index 0 is the oldest. */
  int peek(int index);

  /** A copy of the oldest {@code count} waiting bytes. */
  byte[] copy(int count);

  /**
   * Whether the port has the key {@code echo}, and so removes an adapter's echo from the received
   * bytes.
   */
  default boolean removesEcho() {
    return false;
  }

  /** When a waiting byte arrived. */
  long arrivedAt(int index);

  /**
   * A hint that the caller needs at least this many more bytes before it can continue. A serial
   * line may then deliver them together, which saves a wake-up for each byte. Their arrival times
   * can then be late by as long as they take on the wire, so do not use this in a protocol that
   * measures the gaps within a frame.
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
   * Sends and traces one frame, without waiting until it is transmitted. On a closed channel the
   * frame is lost. If the peer stops accepting bytes, the channel is closed.
   */
  void send(byte[] frame);

  /** Like {@link #send}, for a frame with a password: the trace shows only its first bytes. */
  void sendSecret(byte[] frame, int shown);

  /**
   * When the line became or will become idle: the later of when the last byte arrived and when the
   * last byte sent finishes transmitting.
   */
  long idleAt();

  /**
   * Whether a frame can be sent now. The channel of a shared lease outlives a TCP connection that
   * the device closes after a reply, so ask before each frame of a turn but the first.
   *
   * @param wake if the answer is false, this is run once when it is time to ask again, unless the
   *     channel closes first. It must only hand over to the lease's {@link Loop#execute}
   */
  default boolean readyToSend(Runnable wake) {
    return true;
  }

  /** What the port can add to a message about a request that got no reply, or "". */
  default String noReplyAdvice() {
    return "";
  }

  /** Closes a TCP connection; an outgoing one then reconnects. On a serial line, does nothing. */
  void close(String why);

  /** The type of connection. */
  enum Medium {
    SERIAL,
    /** A connection that we made: {@code tcp://}, or {@code udp://} as a master. */
    OUTGOING,
    /**
     * A connection that we accepted: {@code listen://}, or a master that sends to {@code udp://}.
     */
    ACCEPTED
  }
}
