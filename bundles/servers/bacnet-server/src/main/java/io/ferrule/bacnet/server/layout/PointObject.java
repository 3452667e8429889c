package io.ferrule.bacnet.server.layout;

import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Value;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.mapping.Conversion;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The BACnet object that serves one point.
 *
 * @param point {@code device/name}
 * @param info null while no device declares the point
 * @param commandable it has priority slots: an output, or a value object that is set to have them
 * @param conversion a table's type and scaling, if it has a row
 * @param fallback what to show, flagged as a fault, while the point is not good
 * @param states a multi-state object's texts from 1, or a binary one's inactive and active; or none
 * @param increment the COV increment until a client writes another
 */
public record PointObject(
    ObjectId id,
    PointObjectType type,
    String name,
    String description,
    String point,
    @Nullable PointInfo info,
    boolean writable,
    boolean commandable,
    @Nullable Conversion conversion,
    @Nullable Value fallback,
    int units,
    List<String> states,
    float increment) {
  private static final int STATES_IF_UNKNOWN = 255;

  public PointObjectType.ValueFamily family() {
    return type.family();
  }

  /** False for a point that can only be written. */
  public boolean readable() {
    return info == null || info.access().readable();
  }

  public String device() {
    return PointPaths.deviceOf(point);
  }

  /** Whether it has no point, and always shows its {@link #fallback} as a good value. */
  public boolean isConstant() {
    return point.startsWith("/");
  }

  public int stateCount() {
    return states.isEmpty() ? STATES_IF_UNKNOWN : states.size();
  }

  /** The least and greatest REAL that a client may write, if the point has both limits. */
  public List<Float> limits() {
    BigDecimal min = info == null ? null : info.min();
    BigDecimal max = info == null ? null : info.max();
    if (min == null || max == null || !writable || family() != PointObjectType.ValueFamily.ANALOG) {
      return List.of();
    }
    List<Float> limits =
        Stream.of(min, max)
            .flatMap(limit -> PresentValueConverter.toLimit(this, limit).stream())
            .sorted()
            .toList();
    return limits.size() == 2 ? limits : List.of();
  }
}
