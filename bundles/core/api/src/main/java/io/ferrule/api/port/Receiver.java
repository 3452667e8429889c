package io.ferrule.api.port;

import org.osgi.annotation.versioning.ConsumerType;

/** The callbacks of a lease's holder. All but {@link #describe} are called on the {@link Loop}. */
@ConsumerType
public interface Receiver {

  /** The line is open, the connection is made, or a client has connected. */
  default void opened(Channel channel) {}

  /**
   * More bytes have arrived in the channel. On a shared lease, only the holder that has the turn is
   * called.
   */
  void received(Channel channel);

  default void closed(Channel channel, String why) {}

  /**
   * This shared lease may use the line until it ends its turn. Old bytes may be waiting in the
   * channel.
   */
  default void turn(Channel channel) {}

  /**
   * Decodes a frame for the trace, or returns "". Called on any thread, so it must not use mutable
   * state.
   */
  default String describe(boolean sent, byte[] frame) {
    return "";
  }
}
