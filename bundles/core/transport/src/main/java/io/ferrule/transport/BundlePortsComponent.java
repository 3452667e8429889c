package io.ferrule.transport;

import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Ports;
import io.ferrule.api.port.SerialDevice;
import io.ferrule.api.port.TracedFrame;
import io.ferrule.api.port.UdpSocket;
import io.ferrule.api.port.Wire;
import io.ferrule.transport.port.ManagedPort;
import io.ferrule.transport.port.PortLease;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ServiceScope;

/**
 * The {@link Ports} service, one instance for each bundle that uses it. When that bundle stops, its
 * remaining leases and UDP sockets are closed.
 */
@Component(scope = ServiceScope.BUNDLE)
public final class BundlePortsComponent implements Ports {
  private final PortComponent ports;
  private final Set<Lease> leases = ConcurrentHashMap.newKeySet();
  private volatile boolean stopped;

  @Activate
  public BundlePortsComponent(@Reference PortComponent ports) {
    this.ports = ports;
  }

  @Override
  public Lease exclusive(String port, String holder) {
    return lease(port, holder, false);
  }

  @Override
  public Lease shared(String port, String holder) {
    return lease(port, holder, true);
  }

  @Override
  public UdpSocket udp(InetSocketAddress address, boolean broadcasts, Runnable wake)
      throws IOException {
    UdpSocket socket = ports.udp().borrow(this, address, broadcasts, wake);
    if (stopped) {
      socket.close();
    }
    return socket;
  }

  @Override
  public List<TracedFrame> trace(String port, long after) {
    return ports.trace(port, after);
  }

  @Override
  public List<SerialDevice> serialDevices() {
    return ports.serialDevices();
  }

  @Override
  public Optional<Wire> wire(String port) {
    return ports.wire(port);
  }

  @Override
  public Optional<String> endpoint(String port) {
    return ports.endpoint(port);
  }

  private Lease lease(String name, String holder, boolean shared) {
    ManagedPort port = ports.acquire(name);
    PortLease lease =
        new PortLease(
            port,
            holder,
            shared,
            ended -> {
              leases.remove(ended);
              ports.release(port);
            });
    port.loop().runLocked(() -> port.leases().add(lease));
    leases.add(lease);
    if (stopped) {
      lease.close();
    }
    return lease;
  }

  @Deactivate
  public void stop() {
    stopped = true;
    leases.forEach(Lease::close);
    ports.udp().takeBackFrom(this);
  }
}
