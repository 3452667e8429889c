package io.ferrule.api.port;

import org.osgi.annotation.versioning.ConsumerType;

/** What a lease's holder hears. All but {@link #describe} are called on the {@link Loop}. */
@ConsumerType
public interface Receiver {

  /** The line is open, the connection is made, or a client has connected. */
  default void opened(Channel channel) {}

  /** More bytes wait in the channel. On a shared lease only the holder of the turn is told. */
  void received(Channel channel);

  default void closed(Channel channel, String why) {}

  /** The line is this shared lease's until it ends the turn. Old bytes may wait in the channel. */
  default void turn(Channel channel) {}

  /** Puts a traced frame in words, or gives "". Called on any thread, so it uses no state. */
  default String describe(boolean sent, byte[] frame) {
    return "";
  }
}
