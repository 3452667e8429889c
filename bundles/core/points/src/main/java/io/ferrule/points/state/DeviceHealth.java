package io.ferrule.points.state;

import io.ferrule.api.event.Declaration;
import io.ferrule.api.event.DeviceStatus;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Reading;
import io.ferrule.api.point.StatusPoint;
import io.ferrule.api.point.Value;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Computes a device's status points. It uses elapsed time where it can, because the driver may have
 * stopped.
 */
public final class DeviceHealth {
  static final List<StatusPoint> POINTS = List.of(StatusPoint.values());
  private static final Map<String, StatusPoint> BY_NAME =
      POINTS.stream().collect(Collectors.toMap(point -> point.info().name(), point -> point));

  private boolean polled;
  private long silenceAllowed;
  private long timeoutAfter;
  private boolean everReplied;
  private long repliedAt;
  private boolean unanswered;
  private long unansweredSince;
  private @Nullable String offlineReason;
  private double failRate;
  private double updateDelay;

  static @Nullable StatusPoint named(String name) {
    return BY_NAME.get(name);
  }

  /** A device is expected to answer as often as its fastest point is polled. */
  void declared(Declaration declaration) {
    Optional<Duration> shortest =
        declaration.points().stream()
            .filter(point -> !point.onDemand() && point.info().access().readable())
            .map(Declaration.Point::staleAfter)
            .min(Comparator.naturalOrder());
    polled = shortest.isPresent();
    silenceAllowed = shortest.orElse(Duration.ZERO).toNanos();
    timeoutAfter = declaration.timeoutAfter().toNanos();
  }

  Duration timeoutAfter() {
    return Duration.ofNanos(timeoutAfter);
  }

  public void asked(long now) {
    if (!unanswered) {
      unanswered = true;
      unansweredSince = now;
    }
  }

  public void replied(long at) {
    repliedAt = everReplied && at - repliedAt < 0 ? repliedAt : at;
    everReplied = true;
    unanswered = false;
  }

  void sampled(long at) {
    replied(at);
    offlineReason = null;
  }

  /**
   * Applies a driver's status. True if the device has gone offline, or is offline for a new reason.
   */
  boolean take(DeviceStatus status) {
    failRate = status.failRate();
    updateDelay = status.updateDelay();
    boolean newlyOffline = !status.online() && !status.reason().equals(offlineReason);
    offlineReason = status.online() ? null : status.reason();
    return newlyOffline;
  }

  boolean offline() {
    return offlineReason != null;
  }

  public @Nullable String offlineReason() {
    return offlineReason;
  }

  Reading read(StatusPoint point, long now) {
    Value value =
        switch (point) {
          case ONLINE -> Value.of(online(now));
          case TIMEOUT -> Value.of(timedOut(now));
          case FAIL_RATE -> Value.of(failRate);
          case UPDATE_DELAY -> Value.of(updateDelay);
        };
    return new Reading(value, Quality.GOOD, "", now, "");
  }

  private boolean online(long now) {
    if (!everReplied || offline()) {
      return false;
    }
    return polled ? now - repliedAt < silenceAllowed : !timedOut(now);
  }

  private boolean timedOut(long now) {
    if (!everReplied) {
      return true;
    }
    return polled
        ? now - repliedAt >= timeoutAfter
        : unanswered && now - unansweredSince >= timeoutAfter;
  }
}
