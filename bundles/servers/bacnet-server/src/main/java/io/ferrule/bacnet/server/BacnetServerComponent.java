package io.ferrule.bacnet.server;

import io.ferrule.api.config.Download;
import io.ferrule.api.config.Kind;
import io.ferrule.api.config.Kind.Role;
import io.ferrule.api.config.Memory;
import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.config.Settings;
import io.ferrule.api.config.Status;
import io.ferrule.api.event.Bus;
import io.ferrule.api.point.Points;
import io.ferrule.api.point.Value;
import io.ferrule.api.port.Ports;
import io.ferrule.api.port.TracedFrame;
import io.ferrule.bacnet.server.catalog.ObjectCatalog;
import io.ferrule.bacnet.server.lifecycle.BacnetServer;
import io.ferrule.bacnet.server.lifecycle.ServerContext;
import io.ferrule.bacnet.server.lifecycle.ServerLoop;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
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
 * Runs the configured BACnet servers. A server whose configuration changes is replaced, and the new
 * one takes over its COV subscriptions.
 */
@Component(service = Kind.class, immediate = true)
public final class BacnetServerComponent implements Kind<BacnetServerPlan> {
  static final String PID = "io.ferrule.bacnet.server";

  private static final Logger LOG = LoggerFactory.getLogger(BacnetServerComponent.class);
  private static final int STOP_SECONDS = 10;

  private record StartedServer(BacnetServerPlan plan, BacnetServer server, ServerLoop loop) {}

  private final ServerContext serverContext;
  private final Ports ports;
  private final String version;
  private final Map<String, StartedServer> running = new ConcurrentHashMap<>();
  private boolean deactivated;

  @Activate
  public BacnetServerComponent(
      BundleContext context, @Reference Points points, @Reference Bus bus, @Reference Ports ports) {
    this(
        ServerContext.of(context, points, bus), ports, context.getBundle().getVersion().toString());
  }

  BacnetServerComponent(ServerContext serverContext, Ports ports, String version) {
    this.serverContext = serverContext;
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
  public BacnetServerPlan plan(Settings settings) {
    return BacnetServerPlan.read(settings, version);
  }

  @Override
  public synchronized void run(Map<String, BacnetServerPlan> plans) {
    if (deactivated) {
      return;
    }
    setDefaults(plans);
    stop(
        running.values().stream()
            .filter(each -> !each.plan.equals(plans.get(each.plan.name())))
            .toList());
    plans.forEach((name, plan) -> running.computeIfAbsent(name, absent -> start(plan)));
  }

  @Override
  public Status status(String name) {
    StartedServer found = running.get(name);
    return found == null
        ? new Status(Status.State.DOWN, "not running", Map.of())
        : found.server.status();
  }

  @Override
  public List<Download> downloads(String name) {
    StartedServer found = running.get(name);
    return found == null ? List.of() : found.server.downloads();
  }

  @Override
  public Optional<List<ServedPoint>> servedPoints(String name) {
    return Optional.ofNullable(running.get(name)).flatMap(found -> found.server.served());
  }

  @Override
  public Optional<List<TracedFrame>> tracedFrames(String name, long after) {
    return Optional.ofNullable(running.get(name)).flatMap(found -> found.server.trace(after));
  }

  @Override
  public Optional<Memory> memory(BacnetServerPlan plan) throws IOException {
    return new ObjectCatalog(
            plan.name(), plan.selection(), serverContext.points(), serverContext.folder())
        .memory();
  }

  @Deactivate
  synchronized void deactivate() {
    stop(List.copyOf(running.values()));
    deactivated = true;
  }

  /** They stay set while this bundle is swapped, for a release from the shell or the console. */
  void setDefaults(Map<String, BacnetServerPlan> plans) {
    Map<String, Value> defaults = new HashMap<>();
    new TreeMap<>(plans)
        .values()
        .forEach(plan -> plan.selection().relinquishDefaults().forEach(defaults::putIfAbsent));
    serverContext.points().setRelinquishDefaults(PID, defaults);
  }

  private StartedServer start(BacnetServerPlan plan) {
    ServerLoop loop = new ServerLoop(plan.name());
    BacnetServer server =
        plan.newServer(
            serverContext, loop, Objects.requireNonNull(plan.link()).open(plan.name(), ports));
    server.start();
    return new StartedServer(plan, server, loop);
  }

  private void stop(List<StartedServer> unwanted) {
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
    for (StartedServer each : unwanted) {
      each.loop.close();
      each.server.close();
      running.remove(each.plan.name());
    }
  }
}
