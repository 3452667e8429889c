package io.ferrule.transport;

import io.ferrule.api.config.Kind;
import io.ferrule.api.config.Settings;
import io.ferrule.api.config.Status;
import io.ferrule.api.port.SerialDevice;
import io.ferrule.api.port.TracedFrame;
import io.ferrule.api.port.Wire;
import java.io.File;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;

/** All ports, by name. It is immediate, so they stay open while no other bundle uses it. */
@Component(
    immediate = true,
    service = {Kind.class, PortKind.class})
public final class PortKind implements Kind<PortPlan> {
  static final String PID = "io.ferrule.port";

  private final Threads threads = new Threads();
  private final Timers timers = new Timers(threads);
  private final Reactor reactor = new Reactor(threads);
  private final Resolver resolver = new Resolver(threads);
  private final UdpSockets udp = new UdpSockets(reactor, timers, UdpSockets.LINGER);
  private final SerialOpener serial;
  private final SerialDevices devices;
  // A port is here while it is configured or leased.
  private final Map<String, Use> ports = new ConcurrentHashMap<>();
  private final Map<String, Port> configured = new HashMap<>();
  private boolean stopped;

  private record Use(Port port, int users) {}

  @Activate
  public PortKind(BundleContext context) {
    this(nativeFolder(context));
  }

  PortKind(Path nativeFolder) {
    SerialLibrary library = new SerialLibrary(nativeFolder);
    serial = new SerialOpener(library);
    devices = new SerialDevices(Path.of("/"), library, serial::owner);
  }

  private static Path nativeFolder(BundleContext context) {
    File folder = context.getDataFile("native");
    return Objects.requireNonNull(folder, "the framework gives bundles no storage").toPath();
  }

  @Override
  public String pid() {
    return PID;
  }

  @Override
  public Role role() {
    return Role.PORT;
  }

  @Override
  public PortPlan plan(Settings settings) {
    return PortPlan.read(settings);
  }

  @Override
  public synchronized void run(Map<String, PortPlan> plans) {
    if (stopped) {
      return;
    }
    // All let go before any opens, since one port may want another's device.
    for (Port port : List.copyOf(configured.values())) {
      PortPlan plan = plans.get(port.name());
      if (plan == null) {
        port.unconfigure();
        configured.remove(port.name());
        release(port);
      } else {
        port.prepareFor(plan);
      }
    }
    plans.forEach(
        (name, plan) -> {
          Port port = configured.computeIfAbsent(name, this::acquire);
          port.configure(plan, () -> link(port, plan));
        });
  }

  private Link link(Port port, PortPlan plan) {
    return switch (plan.device().medium()) {
      case SERIAL -> new SerialLink(port, plan, serial, threads);
      case OUTGOING -> new OutgoingLink(port, plan, reactor, resolver);
      case ACCEPTED -> new ListeningLink(port, plan, reactor, resolver);
    };
  }

  @Override
  public Status status(String name) {
    Use use = ports.get(name);
    return use == null
        ? new Status(Status.State.DOWN, Port.unconfigured(name), Map.of())
        : use.port().status();
  }

  List<TracedFrame> trace(String name, long after) {
    Use use = ports.get(name);
    return use == null ? List.of() : use.port().trace(after);
  }

  List<SerialDevice> serialDevices() {
    return devices.list();
  }

  Optional<Wire> wire(String name) {
    return Optional.ofNullable(ports.get(name)).flatMap(use -> use.port().wire());
  }

  UdpSockets udp() {
    return udp;
  }

  Port acquire(String name) {
    return ports
        .compute(
            name,
            (key, use) ->
                use == null
                    ? new Use(new Port(name, timers), 1)
                    : new Use(use.port(), use.users() + 1))
        .port();
  }

  void release(Port port) {
    ports.computeIfPresent(
        port.name(), (key, use) -> use.users() == 1 ? null : new Use(port, use.users() - 1));
  }

  @Deactivate
  synchronized void stop() {
    run(Map.of());
    stopped = true;
    udp.stop();
    resolver.stop();
    reactor.stop();
    timers.stop();
    threads.awaitEnd();
  }
}
