package io.ferrule.api.port;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Lends out ports by name. A lease may be taken before its port is configured or open, and lasts
 * through reopening and reconfiguration. It ends when it is closed or its bundle stops.
 */
@ProviderType
public interface Ports {

  /**
   * Borrows a port alone, as a server or a full-duplex link does. While another lease is on the
   * port this one gets no channel, and {@link Lease#trouble()} names the other holder.
   *
   * @param holder who borrows it, for messages
   */
  Lease exclusive(String port, String holder);

  /** Borrows a half-duplex line that other masters' devices may share, by turns. */
  Lease shared(String port, String holder);

  /**
   * Borrows a UDP socket, with what has come since its last holder gave it back. Call it off the
   * loop. The loan ends when it is closed or its bundle stops.
   *
   * @param address an IPv4 address and port to bind
   * @param broadcasts whether it is a broadcast address, which others may bind too
   * @param wake run, on any thread, when there is something to take; it must not block
   */
  UdpSocket udp(InetSocketAddress address, boolean broadcasts, Runnable wake) throws IOException;

  /** The frames still in a port's ring whose sequence number is above {@code after}. */
  List<TracedFrame> trace(String port, long after);

  /** What a port is now; empty if it is not configured. Called on any thread. */
  default Optional<Wire> wire(String port) {
    return Optional.empty();
  }

  /** The serial devices that are present now. None is opened; call it off the loop. */
  List<SerialDevice> serialDevices();
}
