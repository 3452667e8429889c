package io.ferrule.console.http;

import io.ferrule.api.admin.Administration;
import io.ferrule.api.admin.InstanceInfo;
import io.ferrule.api.admin.KindInfo;
import io.ferrule.api.config.AddressScan;
import io.ferrule.api.config.Discovery;
import io.ferrule.api.config.Kind;
import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.point.Points;
import io.ferrule.api.port.Ports;
import io.ferrule.api.table.TableSources;
import io.ferrule.internal.update.BundleUpdates;
import java.util.List;
import java.util.Optional;
import org.osgi.service.metatype.ObjectClassDefinition;

/**
 * Access to the gateway's services. Do not keep one: any of them may be missing or replaced during
 * an update.
 */
public interface GatewayServices {
  Administration administration() throws HttpStatusException;

  Points points() throws HttpStatusException;

  Ports ports() throws HttpStatusException;

  BundleUpdates updates() throws HttpStatusException;

  Optional<Kind<?>> kind(String pid);

  Optional<Discovery> discovery(String pid);

  default Optional<AddressScan> addressScan(String pid) {
    return Optional.empty();
  }

  default Optional<TableSources> tableSources() {
    return Optional.empty();
  }

  Optional<ObjectClassDefinition> form(KindInfo kind);

  /** What a server offers at this moment. */
  default List<ServedPoint> served(InstanceInfo server) {
    return kind(server.pid())
        .flatMap(kind -> kind.servedPoints(server.name()))
        .orElse(server.served());
  }

  /** The port, device or server that the fields {@code pid} and {@code name} identify. */
  default InstanceInfo instance(RequestFields fields) throws HttpStatusException {
    String pid = fields.text("pid");
    String name = fields.text("name");
    return administration().overview().instances().stream()
        .filter(instance -> instance.pid().equals(pid) && instance.name().equals(name))
        .findFirst()
        .orElseThrow(() -> HttpStatusException.missing(pid, name));
  }
}
