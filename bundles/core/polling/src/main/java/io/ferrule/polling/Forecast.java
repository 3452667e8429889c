package io.ferrule.polling;

import io.ferrule.api.port.Wire;
import java.time.Duration;
import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Shows a device's reads without the device, for {@code check} and the console. It is called on any
 * thread, so it uses no state.
 *
 * @param <A> the driver's address
 */
@ConsumerType
public interface Forecast<A> extends Planner<A> {

  /** What the request for a group asks for, as the protocol's users write it. */
  String request(List<FieldPoint<A>> group);

  /** Request, reply and idle gaps; zero where the baud rate is not known. */
  Duration wireTime(List<FieldPoint<A>> group, Wire wire);
}
