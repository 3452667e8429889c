package io.ferrule.bacnet.server;

import io.ferrule.api.config.Plan;
import io.ferrule.api.config.PortUse;
import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.config.Settings;
import io.ferrule.bacnet.server.ip.IpPlan;
import io.ferrule.bacnet.server.layout.Selection;
import io.ferrule.bacnet.server.link.LinkPlan;
import io.ferrule.bacnet.server.mstp.MstpPlan;
import io.ferrule.bacnet.server.mstp.MstpSettings;
import io.ferrule.bacnet.server.object.Identity;
import io.ferrule.bacnet.server.service.Terms;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** One server's checked configuration. */
record ServerPlan(
    String name, Selection selection, Identity identity, Terms terms, @Nullable LinkPlan link)
    implements Plan {

  /** The link is null only after an error. */
  static ServerPlan read(Settings settings, String version) {
    Selection selection = new Selection(settings);
    Identity identity = Identity.read(settings, version);
    if (selection.virtualNetwork().equals(OptionalInt.of(identity.localNetwork()))) {
      settings.error(
          "virtual.network", "must differ from network, and from every other network on the site");
    }
    return new ServerPlan(
        settings.name(), selection, identity, Terms.read(settings), link(settings).orElse(null));
  }

  private static Optional<LinkPlan> link(Settings settings) {
    Optional<LinkPlan> ip = IpPlan.read(settings);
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
