package io.ferrule.api.point;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The definition of a point: everything about it except its value.
 *
 * @param name the name within its device; elsewhere the point is {@code device/name}
 * @param address where it is in the device, as that protocol's users write it
 * @param encoding how it is converted, such as {@code int16 x0.1}; a point that is declared again
 *     keeps its value only while address and encoding stay the same
 * @param min the least value that may be written, if there is one
 * @param max the greatest value that may be written, if there is one
 * @param states the texts of a multi-state point's values 1, 2, and so on; else empty
 */
public record PointInfo(
    String name,
    ValueType type,
    Access access,
    String address,
    String encoding,
    String unit,
    String description,
    @Nullable BigDecimal min,
    @Nullable BigDecimal max,
    List<String> states) {

  public PointInfo {
    states = List.copyOf(states);
  }

  /** A read-only point with no limits, such as one built into a driver. */
  public static PointInfo readOnly(
      String name, ValueType type, String address, String unit, String description) {
    return new PointInfo(
        name, type, Access.READ, address, "", unit, description, null, null, List.of());
  }
}
