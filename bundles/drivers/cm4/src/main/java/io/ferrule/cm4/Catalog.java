package io.ferrule.cm4;

import io.ferrule.api.event.Sample;
import io.ferrule.api.point.PointInfo;
import io.ferrule.mapping.Interval;
import io.ferrule.mapping.WriteLimit;
import io.ferrule.polling.FieldPoint;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** All the points of a monitor, and the request that each comes from. */
final class Catalog {
  private static final Map<Request, List<Field>> FIELDS = fields();

  private Catalog() {}

  /** In the order of reading: a simulation is known before any concentration is. */
  static List<Request> requests() {
    return List.copyOf(FIELDS.keySet());
  }

  /** The points for people first, then the raw ones; each part sorted by name. */
  static List<FieldPoint<Source>> points(Interval faults) {
    List<FieldPoint<Source>> points = new ArrayList<>();
    FIELDS.forEach(
        (request, fields) -> {
          Optional<Interval> interval =
              request.command() == Command.FAULTS ? Optional.of(faults) : Optional.empty();
          for (Field field : fields) {
            Source source = new Source(request, gasPointOf(field.info()));
            points.add(new FieldPoint<>(field.info(), source, interval, WriteLimit.NONE));
          }
        });
    for (int point = 1; point <= PointStatus.POINTS; point++) {
      for (PointInfo info : PointStatus.readingPoints(point)) {
        points.add(new FieldPoint<>(info, new Source(Request.ofPoint(point), point)));
      }
    }
    points.sort(
        Comparator.comparing((FieldPoint<Source> point) -> point.name().startsWith("raw."))
            .thenComparing(FieldPoint::name));
    return points;
  }

  /** What a reply says when taken by itself. */
  static List<Sample> samples(Request request, Data reply) {
    return FIELDS.getOrDefault(request, List.of()).stream().map(f -> f.sample(reply)).toList();
  }

  private static int gasPointOf(PointInfo info) {
    for (int point = 1; point <= PointStatus.POINTS; point++) {
      if (FloatingStatus.readingNames(point).contains(info.name())) {
        return point;
      }
    }
    return 0;
  }

  private static Map<Request, List<Field>> fields() {
    Map<Request, List<Field>> fields = new LinkedHashMap<>();
    fields.put(Request.of(Command.UNIT), UnitStatus.fields());
    for (int point = 1; point <= PointStatus.POINTS; point++) {
      fields.put(Request.ofPoint(point), PointStatus.fields(point));
    }
    fields.put(Request.of(Command.FLOATING), FloatingStatus.fields());
    fields.put(Request.of(Command.SYSTEM), SystemInformation.fields());
    // Last, so that a query for the new-fault flag too still sees it set.
    fields.put(Request.of(Command.FAULTS), FaultHistory.fields());
    return fields;
  }
}
