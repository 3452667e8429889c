package io.ferrule.polling;

import io.ferrule.api.point.PointInfo;
import io.ferrule.mapping.DeviceRow;
import io.ferrule.mapping.Interval;
import io.ferrule.mapping.WriteLimit;
import java.util.Optional;

/**
 * A point as a driver holds it.
 *
 * @param <A> all that the driver needs to read and write it
 * @param interval empty for the device's own
 */
public record FieldPoint<A>(
    PointInfo info, A address, Optional<Interval> interval, WriteLimit writeLimit, Verify verify) {

  /** A point whose writes are not verified. */
  public FieldPoint(PointInfo info, A address, Optional<Interval> interval, WriteLimit writeLimit) {
    this(info, address, interval, writeLimit, Verify.NO);
  }

  /** A point that is read at the device's interval. */
  public FieldPoint(PointInfo info, A address) {
    this(info, address, Optional.empty(), WriteLimit.NONE);
  }

  /** A table's row, which serves as its own address. */
  public static <X> FieldPoint<DeviceRow<X>> of(DeviceRow<X> row) {
    return new FieldPoint<>(row.info(), row, row.interval(), row.writeLimit());
  }

  public String name() {
    return info.name();
  }
}
