package io.ferrule.api.event;

import java.util.function.Consumer;
import org.osgi.annotation.versioning.ProviderType;

/** A typed wrapper around EventAdmin. A subscription ends when it is closed or its bundle stops. */
@ProviderType
public interface Bus {

  /**
   * Sends a message, and returns when every handler has received it. So a sender cannot build up a
   * queue.
   */
  void send(Message message);

  /**
   * Subscribes to one type of message. The handler runs on any thread. It should pass the message
   * to its own thread and return quickly.
   */
  <M extends Message> Subscription subscribe(Class<M> type, Consumer<M> handler);

  /** Undoes a {@code subscribe}. */
  interface Subscription extends AutoCloseable {
    @Override
    void close();
  }
}
