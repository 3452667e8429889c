package io.ferrule.bacnet.server;

import io.ferrule.api.port.Loop;
import io.ferrule.api.port.Ports;
import io.ferrule.bacnet.server.lifecycle.BacnetServer;
import io.ferrule.bacnet.server.lifecycle.ServerContext;
import io.ferrule.bacnet.server.link.DataLink;
import io.ferrule.testkit.TestSettings;
import java.util.Map;

/**
 * Makes a server on a given loop and link. It is in this package because the plan is not public.
 */
public final class VirtualTimeServers {
  private VirtualTimeServers() {}

  public static BacnetServer create(
      TestSettings settings, ServerContext context, Ports ports, Loop loop, DataLink link) {
    BacnetServerComponent component = new BacnetServerComponent(context, ports, "0.0.0");
    BacnetServerPlan plan = settings.planWith(component);
    component.setDefaults(Map.of(plan.name(), plan));
    return plan.newServer(context, loop, link);
  }
}
