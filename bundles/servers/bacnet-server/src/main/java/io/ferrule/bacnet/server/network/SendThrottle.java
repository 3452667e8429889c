package io.ferrule.bacnet.server.network;

import io.ferrule.api.port.Loop;
import java.time.Duration;
import java.util.Collection;
import java.util.Iterator;

/**
 * Sends announcements and notifications in small bursts, so that neither the link nor a client is
 * flooded.
 */
public final class SendThrottle {
  private static final int BURST = 32;
  private static final Duration PAUSE = Duration.ofMillis(10);

  private final Loop loop;
  private final NpduSender network;
  private final Collection<?> queue;
  private final Runnable sendOne;
  private boolean running;

  /**
   * Creates an idle throttle.
   *
   * @param sendOne takes at least one element from the queue
   */
  public SendThrottle(Loop loop, NpduSender network, Collection<?> queue, Runnable sendOne) {
    this.loop = loop;
    this.network = network;
    this.queue = queue;
    this.sendOne = sendOne;
  }

  /** Starts sending after the current task, so that a reply that is being built goes first. */
  public void wake() {
    if (!running && !queue.isEmpty()) {
      running = true;
      loop.execute(this::burst);
    }
  }

  private void burst() {
    try {
      for (int sent = 0; sent < BURST && !queue.isEmpty() && network.hasRoom(); sent++) {
        sendOne.run();
      }
    } finally {
      running = !queue.isEmpty();
      if (running) {
        loop.schedule(PAUSE, this::burst);
      }
    }
  }

  public static <T> T takeFirst(Collection<T> queue) {
    Iterator<T> elements = queue.iterator();
    T first = elements.next();
    elements.remove();
    return first;
  }
}
