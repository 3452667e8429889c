package io.ferrule.api.port;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Gives leases on ports, by name. A lease may be taken before its port is configured or open, and
 * stays valid when the port is reopened or reconfigured. It ends when it is closed or its bundle
 * stops.
 */
@ProviderType
public interface Ports {

  /**
   * Leases a port for exclusive use, as a server or a full-duplex link needs. While another lease
   * is on the port, this one gets no channel, and {@link Lease#trouble()} names the other holder.
   *
   * @param holder the name of the lease's holder, for messages
   */
  Lease exclusive(String port, String holder);

  /** Leases a half-duplex line that several polled devices share by taking turns. */
  Lease shared(String port, String holder);

  /**
   * Borrows a UDP socket, with the datagrams that have arrived since its last holder closed it. Do
   * not call this on the loop. The socket is returned when it is closed or the caller's bundle
   * stops.
   *
   * @param address an IPv4 address and port to bind
   * @param broadcasts whether it is a broadcast address, which others may bind too
   * @param wake called, on any thread, when a datagram is waiting; it must not block
   */
  UdpSocket udp(InetSocketAddress address, boolean broadcasts, Runnable wake) throws IOException;

  /** The frames in a port's trace buffer whose sequence number is above {@code after}. */
  List<TracedFrame> trace(String port, long after);

  /**
   * A port's current medium, baud rate and character size; empty if it is not configured. Called on
   * any thread.
   */
  default Optional<Wire> wire(String port) {
    return Optional.empty();
  }

  /**
   * Where a port leads, such as {@code /dev/ttyUSB0} or {@code tcp://10.0.0.5:502}; empty if it is
   * not configured. When it changes, the devices on the port are other devices. Baud rate and
   * format are no part of it. Called on any thread; it never blocks.
   */
  default Optional<String> endpoint(String port) {
    return Optional.empty();
  }

  /** The serial devices that are present now. None is opened. Do not call this on the loop. */
  List<SerialDevice> serialDevices();
}
