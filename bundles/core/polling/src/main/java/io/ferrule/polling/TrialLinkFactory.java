package io.ferrule.polling;

import io.ferrule.api.event.Bus;
import io.ferrule.api.event.Message;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Marks the plan of a trial, and is that device's bus: its messages go only to the listener, and it
 * hears none.
 */
record TrialLinkFactory<A>(Function<Work<A>, Link<A>> driver, Consumer<Message> listener)
    implements Function<Work<A>, Link<A>>, Bus {

  @Override
  public Link<A> apply(Work<A> work) {
    return driver.apply(work);
  }

  @Override
  public void send(Message message) {
    listener.accept(message);
  }

  @Override
  public <M extends Message> Subscription subscribe(Class<M> type, Consumer<M> handler) {
    return () -> {};
  }
}
