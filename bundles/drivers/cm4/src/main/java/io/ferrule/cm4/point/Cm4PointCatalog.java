package io.ferrule.cm4.point;

import io.ferrule.api.event.Sample;
import io.ferrule.api.point.PointInfo;
import io.ferrule.cm4.packet.Cm4Command;
import io.ferrule.cm4.packet.Cm4Request;
import io.ferrule.cm4.packet.ReplyData;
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
public final class Cm4PointCatalog {
  private static final Map<Cm4Request, List<ReplyField>> FIELDS = fields();

  private Cm4PointCatalog() {}

  /**
   * The requests in polling order. Unit status comes first, so that an alarm simulation is known
   * before any concentration.
   */
  public static List<Cm4Request> requests() {
    return List.copyOf(FIELDS.keySet());
  }

  /** The decoded points first, then the raw ones; each part sorted by name. */
  public static List<FieldPoint<Cm4PointSource>> points(Interval faults) {
    List<FieldPoint<Cm4PointSource>> points = new ArrayList<>();
    FIELDS.forEach(
        (request, fields) -> {
          Optional<Interval> interval =
              request.command() == Cm4Command.FAULTS ? Optional.of(faults) : Optional.empty();
          for (ReplyField field : fields) {
            Cm4PointSource source = new Cm4PointSource(request, gasPointOf(field.info()));
            points.add(new FieldPoint<>(field.info(), source, interval, WriteLimit.NONE));
          }
        });
    for (int point = 1; point <= PointStatusFields.POINTS; point++) {
      for (PointInfo info : PointStatusFields.readingPoints(point)) {
        points.add(new FieldPoint<>(info, new Cm4PointSource(Cm4Request.ofPoint(point), point)));
      }
    }
    points.sort(
        Comparator.comparing((FieldPoint<Cm4PointSource> point) -> point.name().startsWith("raw."))
            .thenComparing(FieldPoint::name));
    return points;
  }

  /** The samples that come from this reply alone. */
  public static List<Sample> samples(Cm4Request request, ReplyData reply) {
    return FIELDS.getOrDefault(request, List.of()).stream().map(f -> f.sample(reply)).toList();
  }

  private static int gasPointOf(PointInfo info) {
    for (int point = 1; point <= PointStatusFields.POINTS; point++) {
      if (FloatingStatusFields.readingNames(point).contains(info.name())) {
        return point;
      }
    }
    return 0;
  }

  private static Map<Cm4Request, List<ReplyField>> fields() {
    Map<Cm4Request, List<ReplyField>> fields = new LinkedHashMap<>();
    fields.put(Cm4Request.of(Cm4Command.UNIT), UnitStatusFields.fields());
    for (int point = 1; point <= PointStatusFields.POINTS; point++) {
      fields.put(Cm4Request.ofPoint(point), PointStatusFields.fields(point));
    }
    fields.put(Cm4Request.of(Cm4Command.FLOATING), FloatingStatusFields.fields());
    fields.put(Cm4Request.of(Cm4Command.SYSTEM), SystemInformationFields.fields());
    // Last, because this command clears the new-fault flag, which the same read may also ask for.
    fields.put(Cm4Request.of(Cm4Command.FAULTS), FaultHistoryFields.fields());
    return fields;
  }
}
