package io.ferrule.bacnet.server.mstp;

import io.ferrule.api.config.PortUse;
import io.ferrule.api.port.Ports;
import io.ferrule.bacnet.server.link.DataLink;
import io.ferrule.bacnet.server.link.DataLinkPlan;
import java.util.Map;
import java.util.Optional;

/** A server on an MS/TP line, which it has to itself. */
public record MstpPlan(MstpSettings settings) implements DataLinkPlan {
  @Override
  public DataLink open(String server, Ports ports) {
    return new MstpLink(
        settings, ports, ports.exclusive(settings.port(), "BACnet server " + server));
  }

  @Override
  public Optional<PortUse> portUse() {
    return Optional.of(new PortUse(settings.port(), "BACnet MS/TP", "", Map.of()));
  }
}
