package io.ferrule.bacnet.ptp.link;

import io.ferrule.api.port.Ports;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * The ports in use. A port is leased when its first device starts, and given back when its last one
 * stops.
 */
public final class PtpPortPool {
  private final Ports ports;
  private final Map<String, LeasedPort> leased = new HashMap<>();
  private volatile boolean successor;

  private record LeasedPort(PtpPort ptpPort, Set<PortHandle> handles) {}

  /** One device's use of a port. */
  public final class PortHandle implements AutoCloseable {
    final PtpPort ptpPort;
    private final String port;

    private PortHandle(PtpPort ptpPort, String port) {
      this.ptpPort = ptpPort;
      this.port = port;
    }

    @Override
    public void close() {
      release(this);
    }
  }

  public PtpPortPool(Ports ports) {
    this.ports = ports;
  }

  public synchronized PortHandle acquire(String port) {
    LeasedPort leasedPort =
        leased.computeIfAbsent(
            port,
            absent ->
                new LeasedPort(
                    new PtpPort(ports.exclusive(port, "BACnet PTP"), () -> successor),
                    new HashSet<>()));
    leasedPort.ptpPort().expectClient();
    PortHandle handle = new PortHandle(leasedPort.ptpPort(), port);
    leasedPort.handles().add(handle);
    return handle;
  }

  /**
   * From now on, a link that loses its last device is left up for the next version of the driver.
   */
  public void expectSuccessor() {
    successor = true;
  }

  private synchronized void release(PortHandle handle) {
    LeasedPort leasedPort = leased.get(handle.port);
    if (leasedPort != null
        && leasedPort.handles().remove(handle)
        && leasedPort.handles().isEmpty()) {
      leased.remove(handle.port);
      leasedPort.ptpPort().close();
    }
  }
}
