package io.ferrule.api.config;

import io.ferrule.api.event.Message;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.port.Wire;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A checked, immutable configuration. Its methods give what is needed to check it against the other
 * configurations.
 */
@ConsumerType
public interface Plan {

  default Optional<PortUse> portUse() {
    return Optional.empty();
  }

  /**
   * Further ports on which the instance takes turns with their devices, by the key that names each.
   * Such a port must exist, and its users must have the same protocol. No address is claimed.
   */
  default Map<String, PortUse> sharedPorts() {
    return Map.of();
  }

  /** A resource that no other plan may use, such as a serial device or a listening address. */
  default Optional<String> resource() {
    return Optional.empty();
  }

  /** A device's points, without its status points. */
  default List<PointInfo> points() {
    return List.of();
  }

  /** The points that a server offers. */
  default List<ServedPoint> served() {
    return List.of();
  }

  /** A port's medium, baud rate and character size. */
  default Optional<Wire> wire() {
    return Optional.empty();
  }

  /** The requests that read a device on such a port; empty if its driver does not show them. */
  default List<PlannedRead> reads(Wire wire) {
    return List.of();
  }

  /**
   * This device's plan for a trial before it is saved; empty if its driver has no trials. {@link
   * Kind#run} gets it among the other plans. Such a device is never written to, is in no roster,
   * and sends its messages to the listener instead of the bus.
   */
  default Optional<Plan> asTrial(Consumer<Message> listener) {
    return Optional.empty();
  }
}
