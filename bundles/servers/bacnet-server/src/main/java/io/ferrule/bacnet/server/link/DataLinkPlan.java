package io.ferrule.bacnet.server.link;

import io.ferrule.api.config.PortUse;
import io.ferrule.api.port.Ports;
import java.util.Optional;

/** The checked keys of one data link. */
public interface DataLinkPlan {
  /** Makes the link, which does nothing until it is started. */
  DataLink open(String server, Ports ports);

  default Optional<PortUse> portUse() {
    return Optional.empty();
  }

  default Optional<String> resource() {
    return Optional.empty();
  }
}
