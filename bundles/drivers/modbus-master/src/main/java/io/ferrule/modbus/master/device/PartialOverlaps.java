package io.ferrule.modbus.master.device;

import io.ferrule.mapping.DeviceRow;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Finds values that share only some of their registers, as when a 32-bit type was given to every
 * register of a list. Rows that read the same registers twice, or bits of them, are left alone.
 */
final class PartialOverlaps {
  private record Placed(DeviceRow<?> row, PointAddress place) {}

  private final List<Placed> values = new ArrayList<>();

  void add(DeviceRow<?> row, PointAddress place) {
    if (!place.area().bits() && !row.conversion().isBitField()) {
      values.add(new Placed(row, place));
    }
  }

  /** Gives one warning for the whole table. */
  void report() {
    values.sort(
        Comparator.comparing((Placed value) -> value.place().area())
            .thenComparingInt(value -> value.place().start()));
    List<Placed> firstPair = List.of();
    int count = 0;
    Placed furthest = null;
    for (Placed value : values) {
      PointAddress place = value.place();
      if (furthest == null || furthest.place().area() != place.area()) {
        furthest = value;
      }
      PointAddress other = furthest.place();
      // Two writable rows that overlap are an error of their own.
      boolean refused = value.row().access().writable() && furthest.row().access().writable();
      if (!refused
          && place.start() < other.end()
          && (place.start() != other.start() || place.end() != other.end())
          && count++ == 0) {
        firstPair = List.of(value, furthest);
      }
      furthest = place.end() > other.end() ? value : furthest;
    }
    if (count > 0) {
      DeviceRow<?> row = firstPair.get(0).row();
      DeviceRow<?> other = firstPair.get(1).row();
      row.warning(
          "%s partly overlaps %s in line %s; check their addresses and types%s"
              .formatted(
                  describe(row),
                  describe(other),
                  other.line(),
                  count > 1 ? " (and " + (count - 1) + " more like it)" : ""));
    }
  }

  private static String describe(DeviceRow<?> row) {
    return "%s (%s at %s)".formatted(row.name(), row.conversion().type(), row.info().address());
  }
}
