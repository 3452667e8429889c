package io.ferrule.polling;

import io.ferrule.api.port.Wire;
import java.time.Duration;
import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Predicts a device's reads from its configuration, for {@code check} and the console. It is called
 * on any thread, so it must use no state.
 *
 * @param <A> the driver's address
 */
@ConsumerType
public interface Forecast<A> extends Planner<A> {

  /** Describes a group's request in the protocol's own notation. */
  String request(List<FieldPoint<A>> group);

  /**
   * Whether one request can read all these points, if it may include the unused addresses between
   * them. It is asked for a value and its exponent that {@link #planReads} would keep apart.
   */
  default boolean canSpan(List<FieldPoint<A>> points) {
    return false;
  }

  /** The time on the wire for request, reply and idle gaps; zero if the baud rate is not known. */
  Duration wireTime(List<FieldPoint<A>> group, Wire wire);
}
