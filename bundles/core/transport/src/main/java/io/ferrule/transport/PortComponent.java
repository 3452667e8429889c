package io.ferrule.transport;

import io.ferrule.api.config.Kind;
import io.ferrule.api.config.Settings;
import io.ferrule.api.config.Status;
import io.ferrule.api.port.SerialDevice;
import io.ferrule.api.port.TracedFrame;
import io.ferrule.api.port.Wire;
import io.ferrule.transport.loop.TimerThread;
import io.ferrule.transport.loop.TransportThreads;
import io.ferrule.transport.net.HostResolver;
import io.ferrule.transport.net.SelectorThread;
import io.ferrule.transport.net.TcpClientLink;
import io.ferrule.transport.net.TcpServerLink;
import io.ferrule.transport.net.UdpLink;
import io.ferrule.transport.net.UdpSocketPool;
import io.ferrule.transport.port.ManagedPort;
import io.ferrule.transport.port.PortLink;
import io.ferrule.transport.serial.SerialDeviceLister;
import io.ferrule.transport.serial.SerialLibraryLoader;
import io.ferrule.transport.serial.SerialLink;
import io.ferrule.transport.serial.SerialOpener;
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

/**
 * Runs the configured ports. The component is immediate, so ports stay open while no other bundle
 * uses it.
 */
@Component(
    immediate = true,
    service = {Kind.class, PortComponent.class})
public final class PortComponent implements Kind<PortPlan> {
  public static final String PID = "io.ferrule.port";

  private final TransportThreads threads = new TransportThreads();
  private final TimerThread timers = new TimerThread(threads);
  private final SelectorThread selectorThread = new SelectorThread(threads);
  private final HostResolver resolver = new HostResolver(threads);
  private final UdpSocketPool udp = new UdpSocketPool(selectorThread, timers, UdpSocketPool.LINGER);
  private final SerialOpener serial;
  private final SerialDeviceLister devices;
  // A port is here while it is configured or leased.
  private final Map<String, CountedPort> ports = new ConcurrentHashMap<>();
  private final Map<String, ManagedPort> configured = new HashMap<>();
  private boolean stopped;

  private record CountedPort(ManagedPort port, int users) {}

  @Activate
  public PortComponent(BundleContext context) {
    this(nativeFolder(context));
  }

  PortComponent(Path nativeFolder) {
    SerialLibraryLoader library = new SerialLibraryLoader(nativeFolder);
    serial = new SerialOpener(library);
    devices = new SerialDeviceLister(Path.of("/"), library, serial::owner);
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
    // Close all changed ports before opening any, because a device may move from one port to
    // another.
    for (ManagedPort port : List.copyOf(configured.values())) {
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
          ManagedPort port = configured.computeIfAbsent(name, this::acquire);
          port.configure(plan, () -> link(port, plan));
        });
  }

  private PortLink link(ManagedPort port, PortPlan plan) {
    return switch (plan.device().medium()) {
      case SERIAL -> new SerialLink(port, plan, serial, threads);
      case OUTGOING ->
          plan.device().udp()
              ? new UdpLink(port, plan, selectorThread, resolver)
              : new TcpClientLink(port, plan, selectorThread, resolver);
      case ACCEPTED -> new TcpServerLink(port, plan, selectorThread, resolver);
    };
  }

  @Override
  public Status status(String name) {
    CountedPort use = ports.get(name);
    return use == null
        ? new Status(Status.State.DOWN, ManagedPort.unconfigured(name), Map.of())
        : use.port().status();
  }

  List<TracedFrame> trace(String name, long after) {
    CountedPort use = ports.get(name);
    return use == null ? List.of() : use.port().trace(after);
  }

  List<SerialDevice> serialDevices() {
    return devices.list();
  }

  Optional<Wire> wire(String name) {
    return Optional.ofNullable(ports.get(name)).flatMap(use -> use.port().wire());
  }

  Optional<String> endpoint(String name) {
    return Optional.ofNullable(ports.get(name)).flatMap(use -> use.port().endpoint());
  }

  UdpSocketPool udp() {
    return udp;
  }

  ManagedPort acquire(String name) {
    return ports
        .compute(
            name,
            (key, use) ->
                use == null
                    ? new CountedPort(new ManagedPort(name, timers), 1)
                    : new CountedPort(use.port(), use.users() + 1))
        .port();
  }

  void release(ManagedPort port) {
    ports.computeIfPresent(
        port.name(),
        (key, use) -> use.users() == 1 ? null : new CountedPort(port, use.users() - 1));
  }

  @Deactivate
  public synchronized void stop() {
    run(Map.of());
    stopped = true;
    udp.stop();
    resolver.stop();
    selectorThread.stop();
    timers.stop();
    threads.awaitEnd();
  }
}
