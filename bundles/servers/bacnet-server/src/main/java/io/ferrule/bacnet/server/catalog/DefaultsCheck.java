package io.ferrule.bacnet.server.catalog;

import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Points;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Optional;

/** Finds the defaults that are wrong in a way which the table alone does not show. */
public final class DefaultsCheck {
  private DefaultsCheck() {}

  /** The first problem, for the server's status; empty if there is none. */
  public static String warning(ObjectSelection selection, Points points) {
    for (Map.Entry<String, Value> each : selection.relinquishDefaults().entrySet()) {
      String what = "The default " + each.getValue() + " of " + each.getKey();
      Optional<Value> used = points.relinquishDefault(each.getKey());
      if (used.filter(value -> !value.equals(each.getValue())).isPresent()) {
        return what + " is not used, because another server sets " + used.orElseThrow();
      } else if (points
          .info(each.getKey())
          .filter(info -> !suits(info, each.getValue()))
          .isPresent()) {
        return what
            + " is outside the point's type or limits, so its last priority cannot be released; correct the column default";
      }
    }
    return "";
  }

  private static boolean suits(PointInfo info, Value value) {
    BigDecimal number = value.number().orElse(null);
    if (number == null || info.type() == ValueType.TEXT) {
      return number == null && info.type() == ValueType.TEXT;
    }
    return (info.min() == null || number.compareTo(info.min()) >= 0)
        && (info.max() == null || number.compareTo(info.max()) <= 0)
        && (info.type() == ValueType.REAL || number.stripTrailingZeros().scale() <= 0)
        && (info.type() != ValueType.BOOL
            || number.signum() == 0
            || number.compareTo(BigDecimal.ONE) == 0);
  }
}
