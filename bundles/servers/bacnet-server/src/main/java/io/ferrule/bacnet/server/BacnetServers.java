package io.ferrule.bacnet.server;

import io.ferrule.api.config.Download;
import io.ferrule.api.config.Kind;
import io.ferrule.api.config.Kind.Role;
import io.ferrule.api.config.Memory;
import io.ferrule.api.config.Settings;
import io.ferrule.api.config.Status;
import io.ferrule.api.event.Bus;
import io.ferrule.api.point.Points;
import io.ferrule.api.port.Ports;
import io.ferrule.bacnet.server.layout.Catalog;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the configured BACnet servers. A changed one is replaced, and inherits the subscriptions.
 */
@Component(service = Kind.class, immediate = true)
public final class BacnetServers implements Kind<ServerPlan> {
  static final String PID = "io.ferrule.bacnet.server";

  private static final Logger LOG = LoggerFactory.getLogger(BacnetServers.class);
  private static final int STOP_SECONDS = 10;

  private record Running(Server server, ServerLoop loop) {}

  private final Surroundings surroundings;
  private final Ports ports;
  private final String version;
  private final Map<String, Running> running = new ConcurrentHashMap<>();
  private boolean deactivated;

  @Activate
  public BacnetServers(
      BundleContext context, @Reference Points points, @Reference Bus bus, @Reference Ports ports) {
    this(Surroundings.of(context, points, bus), ports, context.getBundle().getVersion().toString());
  }

  BacnetServers(Surroundings surroundings, Ports ports, String version) {
    this.surroundings = surroundings;
    this.ports = ports;
    this.version = version;
  }

  @Override
  public String pid() {
    return PID;
  }

  @Override
  public Role role() {
    return Role.SERVER;
  }

  @Override
  public ServerPlan plan(Settings settings) {
    return ServerPlan.read(settings, version);
  }

  @Override
  public synchronized void run(Map<String, ServerPlan> plans) {
    if (deactivated) {
      return;
    }
    stop(
        running.values().stream()
            .filter(each -> !each.server.plan().equals(plans.get(each.server.plan().name())))
            .toList());
    plans.forEach((name, plan) -> running.computeIfAbsent(name, absent -> start(plan)));
  }

  @Override
  public Status status(String name) {
    Running found = running.get(name);
    return found == null
        ? new Status(Status.State.DOWN, "not running", Map.of())
        : found.server.status();
  }

  @Override
  public List<Download> downloads(String name) {
    Running found = running.get(name);
    return found == null ? List.of() : found.server.downloads();
  }

  @Override
  public Optional<Memory> memory(ServerPlan plan) throws IOException {
    return new Catalog(plan.name(), plan.selection(), surroundings.points(), surroundings.folder())
        .memory();
  }

  @Deactivate
  synchronized void deactivate() {
    run(Map.of());
    deactivated = true;
  }

  private Running start(ServerPlan plan) {
    ServerLoop loop = new ServerLoop(plan.name());
    Server server =
        new Server(
            plan, surroundings, loop, Objects.requireNonNull(plan.link()).open(plan.name(), ports));
    server.start();
    return new Running(server, loop);
  }

  private void stop(List<Running> unwanted) {
    try {
      CompletableFuture.allOf(
              unwanted.stream()
                  .map(each -> each.server.stop())
                  .toArray(CompletableFuture<?>[]::new))
          .get(STOP_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      LOG.warn("A BACnet server did not stop in time, and may lose its subscriptions");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    for (Running each : unwanted) {
      each.loop.close();
      each.server.close();
      running.remove(each.server.plan().name());
    }
  }
}
