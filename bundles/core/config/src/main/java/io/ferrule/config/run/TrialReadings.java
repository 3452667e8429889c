package io.ferrule.config.run;

import io.ferrule.api.config.Status;
import io.ferrule.api.event.Declaration;
import io.ferrule.api.event.Message;
import io.ferrule.api.event.Sample;
import io.ferrule.api.event.Samples;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Reading;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The latest sample of each point of a trial, in place of the point database. Thread-safe. */
final class TrialReadings implements Consumer<Message> {
  private final Map<String, Declaration.Point> declared = new HashMap<>();
  private final Map<String, Reading> latest = new HashMap<>();

  @Override
  public synchronized void accept(Message message) {
    if (message instanceof Declaration declaration) {
      latest.clear();
      declaration.points().forEach(point -> declared.put(point.info().name(), point));
    } else if (message instanceof Samples samples) {
      for (Sample it : samples.samples()) {
        latest.put(
            it.point(),
            new Reading(it.value(), it.quality(), it.reason(), samples.answeredAt(), it.raw()));
      }
    }
  }

  synchronized List<Reading> of(List<PointInfo> points, Status device, long now) {
    if (device.state() == Status.State.DOWN) {
      latest.clear();
      return points.stream().map(point -> without(Quality.OFFLINE, "")).toList();
    }
    return points.stream().map(point -> of(point, now)).toList();
  }

  private Reading of(PointInfo info, long now) {
    Declaration.Point point = declared.get(info.name());
    Reading reading = latest.get(info.name());
    if (!info.access().readable()) {
      return without(Quality.WAITING, "write only");
    }
    if (point == null || reading == null) {
      return without(Quality.WAITING, point != null && point.onDemand() ? "read on demand" : "");
    }
    return reading.good() && now - reading.readAt() > point.staleAfter().toNanos()
        ? new Reading(reading.value(), Quality.STALE, "", reading.readAt(), reading.raw())
        : reading;
  }

  private static Reading without(Quality quality, String reason) {
    return new Reading(null, quality, reason, 0, "");
  }
}
