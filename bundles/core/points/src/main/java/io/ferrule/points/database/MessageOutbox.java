package io.ferrule.points.database;

import io.ferrule.api.event.Bus;
import io.ferrule.api.event.Message;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The messages and callbacks that the database queues under its lock and runs after releasing it.
 * Messages keep their order.
 */
final class MessageOutbox {
  private static final Logger LOG = LoggerFactory.getLogger(MessageOutbox.class);

  /** Reached only if a handler hangs. A request that is dropped ends at its deadline, unsent. */
  private static final int MAX_MESSAGES = 4096;

  private final Bus bus;
  private final Queue<Message> messages = new ArrayDeque<>();
  private boolean sending;
  private List<Runnable> actions = new ArrayList<>();

  MessageOutbox(Bus bus) {
    this.bus = bus;
  }

  synchronized void send(Message message) {
    if (messages.size() == MAX_MESSAGES) {
      messages.remove();
    }
    messages.add(message);
  }

  /** Only under the database's lock. */
  void later(Runnable action) {
    actions.add(action);
  }

  /** Only under the database's lock. */
  List<Runnable> takeActions() {
    if (actions.isEmpty()) {
      return List.of();
    }
    List<Runnable> taken = actions;
    actions = new ArrayList<>();
    return taken;
  }

  /**
   * Sends the queued messages. One thread sends at a time, and also sends what other threads add
   * meanwhile.
   */
  void flush() {
    if (!begin()) {
      return;
    }
    boolean drained = false;
    try {
      for (Message message = next(); message != null; message = next()) {
        deliver(message);
      }
      drained = true;
    } finally {
      if (!drained) {
        abandon();
      }
    }
  }

  /** Sends at once, on this thread. */
  void deliver(Message message) {
    try {
      bus.send(message);
    } catch (RuntimeException failure) {
      LOG.error("could not send {}", message.getClass().getSimpleName(), failure);
    }
  }

  private synchronized boolean begin() {
    boolean begins = !sending && !messages.isEmpty();
    sending |= begins;
    return begins;
  }

  private synchronized @Nullable Message next() {
    sending = !messages.isEmpty();
    return messages.poll();
  }

  private synchronized void abandon() {
    sending = false;
  }
}
