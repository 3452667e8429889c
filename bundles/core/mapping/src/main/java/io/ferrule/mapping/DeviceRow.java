package io.ferrule.mapping;

import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.ValueType;
import io.ferrule.mapping.table.TableLine;
import java.math.BigDecimal;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One point of a device's table.
 *
 * @param <A> the protocol's address
 */
public final class DeviceRow<A> extends Row<A> {
  private final String name;
  private final DeviceColumns details;
  private final @Nullable String exponent;

  /** The columns that only a device's table has. Equal ones are shared between rows. */
  record DeviceColumns(
      String unit,
      String description,
      @Nullable BigDecimal min,
      @Nullable BigDecimal max,
      @Nullable Interval interval,
      WriteLimit writeLimit) {}

  DeviceRow(TableLine<A> line, A address, int index, String name, DeviceColumns details) {
    super(line, address, index);
    this.name = indexed(name);
    this.details = details;
    this.exponent = null;
  }

  private DeviceRow(DeviceRow<A> plain, String exponent) {
    super(plain);
    this.name = plain.name;
    this.details = plain.details;
    this.exponent = exponent;
  }

  DeviceRow<A> withExponent(String rowName) {
    return new DeviceRow<>(this, rowName);
  }

  /**
   * The name of the row whose value is this row's power of ten. {@link #conversion} does not apply
   * it. Only {@link DeviceTable#readWithExponents} returns rows that have one.
   */
  public Optional<String> exponent() {
    return Optional.ofNullable(exponent);
  }

  /** The name within its device. */
  public String name() {
    return name;
  }

  /** Empty if the device's own interval applies. */
  public Optional<Interval> interval() {
    return Optional.ofNullable(details.interval());
  }

  public WriteLimit writeLimit() {
    return details.writeLimit();
  }

  /**
   * Creates the point's description. The limits of a writable point are those of its row, narrowed
   * to what its conversion can hold.
   */
  public PointInfo info() {
    return new PointInfo(
        name,
        exponent == null ? conversion().valueType() : ValueType.REAL,
        access(),
        syntax().format(address()),
        conversion() + (exponent == null ? "" : ", exponent " + exponent),
        details.unit(),
        details.description(),
        details.min(),
        details.max(),
        conversion().codec().states());
  }
}
