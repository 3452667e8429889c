package io.ferrule.polling;

import io.ferrule.api.config.Status;
import io.ferrule.api.event.Bus;
import io.ferrule.api.event.DeviceStatus;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Whether a device is online, and when to probe it if not. Tells the log and the point database.
 */
final class Health {
  private static final Logger LOG = LoggerFactory.getLogger(Health.class);
  private static final long FIRST_PROBE = Duration.ofSeconds(1).toNanos();

  /**
   * A new driver knows nothing yet, and says nothing, so that a swap leaves the points as they are.
   */
  private enum State {
    UNKNOWN,
    ONLINE,
    OFFLINE
  }

  private record Condition(State state, String reason, String warning) {}

  private final String device;
  private final PollSettings settings;
  private final Bus bus;
  private final Figures figures = new Figures();
  private volatile Condition condition = new Condition(State.UNKNOWN, "not asked yet", "");
  private @Nullable DeviceStatus published;
  private int failures;
  private long probeEvery;
  private long probeAt;

  Health(String device, PollSettings settings, Bus bus) {
    this.device = device;
    this.settings = settings;
    this.bus = bus;
  }

  Figures figures() {
    return figures;
  }

  boolean offline() {
    return condition.state() == State.OFFLINE;
  }

  /** It is online, and answered the last request. */
  boolean steady() {
    return condition.state() == State.ONLINE && failures == 0;
  }

  String reason() {
    return condition.reason();
  }

  /** One more unanswered request would make the device offline. */
  boolean lastChance() {
    return failures > 0 && failures == settings.offlineAfter() - 1;
  }

  long probeAt() {
    return probeAt;
  }

  void answered(long took) {
    figures.answered(took);
    failures = 0;
    if (condition.state() != State.ONLINE) {
      LOG.info("{}: online", device);
      change(State.ONLINE, "");
    }
    publish();
  }

  void unanswered(String why, long now) {
    figures.unanswered();
    if (offline()) {
      probeEvery = Math.min(probeEvery * 2, settings.offlineInterval().toNanos());
      probeAt = now + probeEvery;
      change(State.OFFLINE, why);
    } else if (++failures >= settings.offlineAfter()) {
      goOffline("after " + failures + (failures == 1 ? " try" : " tries"), why, now);
    } else if (condition.state() == State.UNKNOWN) {
      change(State.UNKNOWN, why);
    }
    publish();
  }

  /** The link has been down for too long. */
  void unreachable(String why, long now) {
    if (offline()) {
      change(State.OFFLINE, why);
    } else {
      goOffline("with no link", why, now);
    }
    publish();
  }

  void probeNow(long now) {
    probeEvery = Math.min(FIRST_PROBE, settings.offlineInterval().toNanos());
    probeAt = now;
  }

  void warn(String message) {
    Condition was = condition;
    if (!message.isEmpty() && !message.equals(was.warning())) {
      LOG.warn("{}: {}", device, message);
    }
    condition = new Condition(was.state(), was.reason(), message);
  }

  /** Tells the point database, unless it knows all this already. */
  void publish() {
    if (condition.state() != State.UNKNOWN) {
      DeviceStatus status =
          new DeviceStatus(device, !offline(), reason(), figures.failRate(), figures.updateDelay());
      if (!status.equals(published)) {
        published = status;
        bus.send(status);
      }
    }
  }

  void publishAgain() {
    published = null;
    publish();
  }

  Status status() {
    Condition now = condition;
    Status.State state =
        switch (now.state()) {
          case UNKNOWN -> Status.State.WAITING;
          case OFFLINE -> Status.State.DOWN;
          case ONLINE -> now.warning().isEmpty() ? Status.State.OK : Status.State.WARNING;
        };
    String joint = now.reason().isEmpty() || now.warning().isEmpty() ? "" : "; ";
    return new Status(state, now.reason() + joint + now.warning(), figures.snapshot());
  }

  private void goOffline(String how, String why, long now) {
    LOG.warn("{}: offline {}: {}", device, how, why);
    failures = 0;
    probeNow(now);
    probeAt += probeEvery;
    change(State.OFFLINE, why);
  }

  private void change(State state, String reason) {
    condition = new Condition(state, reason, condition.warning());
  }
}
