package io.ferrule.points;

import io.ferrule.api.event.Bus;
import io.ferrule.api.event.Message;
import java.time.Duration;
import java.util.Dictionary;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ServiceScope;
import org.osgi.service.event.Event;
import org.osgi.service.event.EventAdmin;
import org.osgi.service.event.EventConstants;
import org.osgi.service.event.EventHandler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The {@link Bus} service, on top of EventAdmin. Each bundle gets its own instance, so that its
 * subscriptions end when it stops.
 */
@Component(service = Bus.class, scope = ServiceScope.BUNDLE)
public final class EventBusComponent implements Bus {
  private static final Logger LOG = LoggerFactory.getLogger(EventBusComponent.class);

  /** Well under the five seconds after which a stock EventAdmin blacklists a handler. */
  private static final Duration SLOW = Duration.ofSeconds(2);

  private final BundleContext context;
  private final EventAdmin events;
  private final LongSupplier wallClock;
  private final Set<MessageHandler<?>> handlers = ConcurrentHashMap.newKeySet();
  private volatile boolean stopped;

  @Activate
  public EventBusComponent(BundleContext context, @Reference EventAdmin events) {
    // EventAdmin times handlers by the wall clock, so setting the clock can also get one
    // blacklisted.
    this(context, events, System::currentTimeMillis);
  }

  EventBusComponent(BundleContext context, EventAdmin events, LongSupplier wallClock) {
    this.context = context;
    this.events = events;
    this.wallClock = wallClock;
  }

  @Deactivate
  void deactivate() {
    stopped = true;
    handlers.forEach(MessageHandler::close);
  }

  @Override
  public void send(Message message) {
    // Felix would swallow a pending interrupt, and return without waiting for the handlers.
    boolean interrupted = Thread.interrupted();
    try {
      events.sendEvent(new Event(topic(message.getClass()), Map.of(Message.PAYLOAD, message)));
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  @Override
  public <M extends Message> Subscription subscribe(Class<M> type, Consumer<M> consumer) {
    MessageHandler<M> handler = new MessageHandler<>(type, consumer);
    handlers.add(handler);
    if (stopped) {
      handler.close();
    }
    handler.register();
    return handler;
  }

  private static String topic(Class<?> type) {
    return Message.TOPIC_PREFIX + (type == Message.class ? "*" : type.getSimpleName());
  }

  private static void unregister(@Nullable ServiceRegistration<EventHandler> registration) {
    try {
      if (registration != null) {
        registration.unregister();
      }
    } catch (IllegalStateException gone) {
      LOG.debug("the framework has removed the handler already", gone);
    }
  }

  private final class MessageHandler<M extends Message> implements EventHandler, Subscription {
    private final Class<M> type;
    private final Consumer<M> consumer;
    private final AtomicReference<@Nullable ServiceRegistration<EventHandler>> registration =
        new AtomicReference<>();
    private final AtomicBoolean failing = new AtomicBoolean();
    private volatile boolean closed;

    MessageHandler(Class<M> type, Consumer<M> consumer) {
      this.type = type;
      this.consumer = consumer;
    }

    @Override
    public void handleEvent(Event event) {
      Object payload = event.getProperty(Message.PAYLOAD);
      if (closed || !type.isInstance(payload)) {
        return;
      }
      long began = wallClock.getAsLong();
      try {
        consumer.accept(type.cast(payload));
        failing.set(false);
      } catch (RuntimeException | LinkageError failure) {
        if (!failing.getAndSet(true)) {
          LOG.error("a handler of {} failed", type.getSimpleName(), failure);
        }
      }
      if (wallClock.getAsLong() - began >= SLOW.toMillis()) {
        // EventAdmin blacklists a registration permanently. Register again, or no more events would
        // arrive.
        LOG.warn(
            "an event handler for {} was blocked for seconds; the gateway may be overloaded",
            type.getSimpleName());
        register();
      }
    }

    void register() {
      if (closed) {
        return;
      }
      Dictionary<String, String> topic =
          FrameworkUtil.asDictionary(Map.of(EventConstants.EVENT_TOPIC, topic(type)));
      unregister(registration.getAndSet(context.registerService(EventHandler.class, this, topic)));
      if (closed) {
        close();
      }
    }

    @Override
    public void close() {
      closed = true;
      handlers.remove(this);
      unregister(registration.getAndSet(null));
    }
  }
}
