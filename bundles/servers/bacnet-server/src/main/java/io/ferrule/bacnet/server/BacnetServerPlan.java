package io.ferrule.bacnet.server;

import io.ferrule.api.config.Plan;
import io.ferrule.api.config.PortUse;
import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.config.Settings;
import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.server.catalog.ObjectSelection;
import io.ferrule.bacnet.server.ip.BacnetIpPlan;
import io.ferrule.bacnet.server.lifecycle.BacnetServer;
import io.ferrule.bacnet.server.lifecycle.ServerContext;
import io.ferrule.bacnet.server.link.DataLink;
import io.ferrule.bacnet.server.link.DataLinkPlan;
import io.ferrule.bacnet.server.mstp.MstpPlan;
import io.ferrule.bacnet.server.mstp.MstpSettings;
import io.ferrule.bacnet.server.object.DeviceIdentity;
import io.ferrule.bacnet.server.service.ServiceSettings;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** One server's checked configuration. */
record BacnetServerPlan(
    String name,
    ObjectSelection selection,
    DeviceIdentity identity,
    ServiceSettings services,
    @Nullable DataLinkPlan link)
    implements Plan {

  /** The link is null only after an error. */
  static BacnetServerPlan read(Settings settings, String version) {
    ObjectSelection selection = new ObjectSelection(settings);
    DeviceIdentity identity = DeviceIdentity.read(settings, version);
    if (selection.virtualNetwork().equals(OptionalInt.of(identity.localNetwork()))) {
      settings.error(
          "virtual.network", "must differ from network, and from every other network on the site");
    }
    return new BacnetServerPlan(
        settings.name(),
        selection,
        identity,
        ServiceSettings.read(settings),
        link(settings).orElse(null));
  }

  /** Creates the server, which does nothing until it is started. */
  BacnetServer newServer(ServerContext serverContext, Loop loop, DataLink dataLink) {
    return new BacnetServer(name, selection, identity, services, serverContext, loop, dataLink);
  }

  private static Optional<DataLinkPlan> link(Settings settings) {
    Optional<DataLinkPlan> ip = BacnetIpPlan.read(settings);
    MstpSettings mstp = MstpSettings.read(settings);
    boolean binds = !settings.get("bind", "").isEmpty();
    if (mstp.port().isEmpty()) {
      if (!binds) {
        settings.error(
            "bind",
            "missing; expected an address such as 192.168.1.20:47808 for BACnet/IP, or the key port for MS/TP");
      }
      return ip;
    } else if (binds) {
      settings.error(
          "port", "a server has either bind or port; for BACnet/IP and MS/TP, make two servers");
      return Optional.empty();
    }
    return Optional.of(new MstpPlan(mstp));
  }

  @Override
  public Optional<PortUse> portUse() {
    return link == null ? Optional.empty() : link.portUse();
  }

  @Override
  public Optional<String> resource() {
    return link == null ? Optional.empty() : link.resource();
  }

  @Override
  public List<ServedPoint> served() {
    return selection.served();
  }
}
