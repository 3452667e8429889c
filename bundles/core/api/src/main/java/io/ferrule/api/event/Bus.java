package io.ferrule.api.event;

import java.util.function.Consumer;
import org.osgi.annotation.versioning.ProviderType;

/** EventAdmin, typed. A subscription ends when it is closed or its bundle stops. */
@ProviderType
public interface Bus {

  /** Returns once every handler has had the message, which bounds what a sender has in flight. */
  void send(Message message);

  /** The handler runs on any thread. It hands the message over and returns. */
  <M extends Message> Subscription subscribe(Class<M> type, Consumer<M> handler);

  /** Undoes a {@code subscribe}. */
  interface Subscription extends AutoCloseable {
    @Override
    void close();
  }
}
