package io.ferrule.mapping;

import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.mapping.table.TableLine;
import io.ferrule.mapping.value.NumericValues;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One point of a server's table.
 *
 * @param <A> the protocol's address
 */
public final class ServerRow<A> extends Row<A> {
  private final String point;
  private final @Nullable Value fallback;
  private final @Nullable Value release;

  ServerRow(
      TableLine<A> line,
      A address,
      int index,
      String point,
      @Nullable Value fallback,
      @Nullable Value release) {
    super(line, address, index);
    this.point = point.startsWith("/") ? point : indexed(point);
    this.fallback = fallback;
    this.release = release;
  }

  /** A row with no point. As no device has the empty name, its point never has a value. */
  static <A> ServerRow<A> ofConstant(TableLine<A> line, A address, int index, Value value) {
    return new ServerRow<>(line, address, index, "/" + line.syntax().format(address), value, null);
  }

  /**
   * The value of a row that has no point. It is also the row's {@link #fallback}, so a server that
   * serves a fallback like any other value needs no more.
   */
  public Optional<Value> constant() {
    return point.startsWith("/") ? fallback() : Optional.empty();
  }

  /** {@code device/name}. For a {@link #constant}, the device is empty. */
  public String point() {
    return point;
  }

  /** The engineering value to serve while the point is not good. It always fits the row's type. */
  public Optional<Value> fallback() {
    return Optional.ofNullable(fallback);
  }

  /** The engineering value, perhaps NaN, that releases the command when it is written. */
  public Optional<Value> release() {
    return Optional.ofNullable(release);
  }

  /** Decodes the bytes that a client wrote, as a value or as a release. */
  public Write decodeWrite(byte[] bytes, int at) throws BadInput {
    if (release != null
        && NumericValues.isNaN(release)
        && conversion().codec().holdsNaN(bytes, at)) {
      return new Write(point, null);
    }
    Value value = conversion().decode(bytes, at);
    return new Write(point, value.equals(release) ? null : value);
  }

  public ServedPoint served() {
    return new ServedPoint(
        constant().isPresent() ? "" : point,
        syntax().format(address()),
        conversion() + constant().map(value -> ", constant " + value).orElse(""),
        access(),
        file(),
        line());
  }
}
