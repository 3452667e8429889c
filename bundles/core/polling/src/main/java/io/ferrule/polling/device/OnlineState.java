package io.ferrule.polling.device;

import io.ferrule.api.config.Status;
import io.ferrule.api.event.Bus;
import io.ferrule.api.event.DeviceStatus;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tracks whether a device is online, and when to probe it if not. Reports changes to the log and
 * the point database.
 */
public final class OnlineState {
  private static final Logger LOG = LoggerFactory.getLogger(OnlineState.class);
  private static final long FIRST_PROBE = Duration.ofSeconds(1).toNanos();

  /**
   * A driver starts in UNKNOWN and publishes no status there, so that an update leaves the points
   * as they are.
   */
  private enum Availability {
    UNKNOWN,
    ONLINE,
    OFFLINE
  }

  private record StatusSnapshot(Availability state, String reason, String warning) {}

  private final String device;
  private final PollSettings settings;
  private final Bus bus;
  private final PollStatistics statistics = new PollStatistics();
  private volatile StatusSnapshot condition =
      new StatusSnapshot(Availability.UNKNOWN, "not asked yet", "");
  private @Nullable DeviceStatus published;
  private int failures;
  private long probeEvery;
  private long probeAt;

  public OnlineState(String device, PollSettings settings, Bus bus) {
    this.device = device;
    this.settings = settings;
    this.bus = bus;
  }

  public PollStatistics statistics() {
    return statistics;
  }

  public boolean offline() {
    return condition.state() == Availability.OFFLINE;
  }

  /** It is online, and answered the last request. */
  public boolean answeredLastRequest() {
    return condition.state() == Availability.ONLINE && failures == 0;
  }

  String reason() {
    return condition.reason();
  }

  /** One more unanswered request would make the device offline. */
  public boolean lastTryBeforeOffline() {
    return failures > 0 && failures == settings.offlineAfter() - 1;
  }

  public long probeAt() {
    return probeAt;
  }

  void answered(long took) {
    statistics.answered(took);
    failures = 0;
    if (condition.state() != Availability.ONLINE) {
      LOG.info("{}: online", device);
      change(Availability.ONLINE, "");
    }
    publish();
  }

  public void unanswered(String why, long now) {
    statistics.unanswered();
    if (offline()) {
      probeEvery = Math.min(probeEvery * 2, settings.offlineInterval().toNanos());
      probeAt = now + probeEvery;
      change(Availability.OFFLINE, why);
    } else if (++failures >= settings.offlineAfter()) {
      goOffline("after " + failures + (failures == 1 ? " try" : " tries"), why, now);
    } else if (condition.state() == Availability.UNKNOWN) {
      change(Availability.UNKNOWN, why);
    }
    publish();
  }

  /** The link has been down for too long. */
  public void unreachable(String why, long now) {
    if (offline()) {
      change(Availability.OFFLINE, why);
    } else {
      goOffline("with no link", why, now);
    }
    publish();
  }

  public void probeNow(long now) {
    probeEvery = Math.min(FIRST_PROBE, settings.offlineInterval().toNanos());
    probeAt = now;
  }

  public void warn(String message) {
    StatusSnapshot was = condition;
    if (!message.isEmpty() && !message.equals(was.warning())) {
      LOG.warn("{}: {}", device, message);
    }
    condition = new StatusSnapshot(was.state(), was.reason(), message);
  }

  /** Sends the status to the point database if it has changed. */
  public void publish() {
    if (condition.state() != Availability.UNKNOWN) {
      DeviceStatus status =
          new DeviceStatus(
              device, !offline(), reason(), statistics.failRate(), statistics.updateDelay());
      if (!status.equals(published)) {
        published = status;
        bus.send(status);
      }
    }
  }

  public void publishAgain() {
    published = null;
    publish();
  }

  public Status status() {
    StatusSnapshot now = condition;
    Status.State state =
        switch (now.state()) {
          case UNKNOWN -> Status.State.WAITING;
          case OFFLINE -> Status.State.DOWN;
          case ONLINE -> now.warning().isEmpty() ? Status.State.OK : Status.State.WARNING;
        };
    String joint = now.reason().isEmpty() || now.warning().isEmpty() ? "" : "; ";
    return new Status(state, now.reason() + joint + now.warning(), statistics.snapshot());
  }

  private void goOffline(String how, String why, long now) {
    LOG.warn("{}: offline {}: {}", device, how, why);
    failures = 0;
    probeNow(now);
    probeAt += probeEvery;
    change(Availability.OFFLINE, why);
  }

  private void change(Availability state, String reason) {
    condition = new StatusSnapshot(state, reason, condition.warning());
  }
}
