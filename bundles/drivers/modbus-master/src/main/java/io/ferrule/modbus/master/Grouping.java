package io.ferrule.modbus.master;

import io.ferrule.api.config.Settings;
import io.ferrule.api.port.Wire;
import io.ferrule.mapping.Keys;
import io.ferrule.modbus.Area;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.Request;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Forecast;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Joins neighbouring points into reads, within a device's limits. A point is never split. */
record Grouping(Options options, Limit registers, Limit bits) implements Forecast<Place> {
  private static final Comparator<FieldPoint<Place>> BY_ADDRESS =
      Comparator.comparing(
          FieldPoint::address,
          Comparator.comparing(Place::area)
              .thenComparingInt(Place::start)
              .thenComparingInt(Place::end));

  /**
   * What one read may cover.
   *
   * @param gap the most unused addresses between two points
   */
  record Limit(int most, int gap) {}

  static Grouping read(Settings settings, Options options) {
    Keys keys = new Keys(settings);
    return new Grouping(
        options, limit(keys, "registers", Area.HOLDING), limit(keys, "bits", Area.COIL));
  }

  /** The request that covers a group. */
  static Request.Read cover(List<FieldPoint<Place>> group) {
    int start = Area.SIZE;
    int end = 0;
    for (FieldPoint<Place> point : group) {
      start = Math.min(start, point.address().start());
      end = Math.max(end, point.address().end());
    }
    return new Request.Read(group.get(0).address().area(), start, end - start);
  }

  @Override
  public List<List<FieldPoint<Place>>> planReads(List<FieldPoint<Place>> points) {
    List<List<FieldPoint<Place>>> groups = new ArrayList<>();
    Place first = null;
    int end = 0;
    for (FieldPoint<Place> point : points.stream().sorted(BY_ADDRESS).toList()) {
      Place place = point.address();
      Limit limit = place.area().bits() ? bits : registers;
      if (first == null
          || first.area() != place.area()
          || place.start() - end > limit.gap()
          || (place.end() > end && place.end() - first.start() > limit.most())) {
        groups.add(new ArrayList<>());
        first = place;
        end = 0;
      }
      groups.get(groups.size() - 1).add(point);
      end = Math.max(end, place.end());
    }
    return groups;
  }

  @Override
  public String request(List<FieldPoint<Place>> group) {
    Request.Read read = cover(group);
    return read.area().range(read.start() + options.base(), read.count());
  }

  @Override
  public Duration wireTime(List<FieldPoint<Place>> group, Wire wire) {
    long character = options.tuning().on(wire).characterTime();
    if (character == 0) {
      return Duration.ZERO;
    }
    // Behind a Modbus TCP gateway the line speaks RTU.
    Framing framing = options.framing(wire.medium()) == Framing.ASCII ? Framing.ASCII : Framing.RTU;
    Query query = Query.read(cover(group));
    int characters = query.frame(framing, 0, 1).length + query.replyLength(framing);
    return Duration.ofNanos(characters * character)
        .plus(options.gap(character))
        .plus(Tuning.gap(character));
  }

  private static Limit limit(Keys keys, String what, Area area) {
    int most = area.mostRead();
    return new Limit(
        keys.integer("max." + what, most, 1, most), keys.integer("gap." + what, 0, 0, most));
  }
}
