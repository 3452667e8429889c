package io.ferrule.itests.model.gateway;

import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Ports;
import io.ferrule.api.port.SerialDevice;
import io.ferrule.api.port.TracedFrame;
import io.ferrule.api.port.UdpSocket;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FakePorts;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The ports of one start of the gateway. No lease, note or unread byte outlives it. */
final class ProcessPorts implements Ports {
  private final FakePorts ports;
  private final int start;
  private final List<Lease> leases = new ArrayList<>();
  private final List<FakeChannel> channels = new ArrayList<>();

  ProcessPorts(FakePorts ports, int start) {
    this.ports = ports;
    this.start = start;
  }

  FakeChannel open(String port, Function<String, FakeChannel> opener) {
    FakeChannel channel = opener.apply(own(port));
    channels.add(channel);
    return channel;
  }

  void leadTo(String port, String endpoint) {
    ports.leadTo(own(port), endpoint);
  }

  /** An event loop that belongs to no port. */
  Lease loop() {
    return exclusive("loop " + leases.size(), "");
  }

  /** Ends all leases at once, without a word to their holders. */
  void kill() {
    channels.forEach(channel -> channel.onSend(frame -> {}));
    leases.forEach(Lease::close);
    channels.forEach(FakeChannel::vanish);
  }

  @Override
  public Lease exclusive(String port, String holder) {
    return kept(ports.exclusive(own(port), holder));
  }

  @Override
  public Lease shared(String port, String holder) {
    return kept(ports.shared(own(port), holder));
  }

  @Override
  public UdpSocket udp(InetSocketAddress address, boolean broadcasts, Runnable wake)
      throws IOException {
    return ports.udp(address, broadcasts, wake);
  }

  @Override
  public Optional<String> endpoint(String port) {
    return ports.endpoint(own(port));
  }

  @Override
  public List<TracedFrame> trace(String port, long after) {
    return ports.trace(own(port), after);
  }

  @Override
  public List<SerialDevice> serialDevices() {
    return ports.serialDevices();
  }

  private Lease kept(Lease lease) {
    leases.add(lease);
    return lease;
  }

  private String own(String port) {
    return port + "#" + start;
  }
}
