package io.ferrule.itests.model.gateway;

import io.ferrule.api.config.Status;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Npdu;
import io.ferrule.bacnet.server.link.DataLink;
import io.ferrule.bacnet.server.link.NetworkPortInfo;
import io.ferrule.bacnet.server.link.ReceivedNpdu;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.Hex;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** In place of the BACnet/IP socket. Like the socket, it keeps what arrives for the next server. */
final class BacnetNetwork implements DataLink {
  private static final Octets CLIENT = Octets.of(Hex.bytes("7F000002 BAC0"));

  private record Arrival(byte[] npdu, long at) {}

  private final FakePorts clock;
  private final Consumer<byte[]> client;
  private final Deque<Arrival> waiting = new ArrayDeque<>();
  private @Nullable LinkListener listener;

  BacnetNetwork(FakePorts clock, Consumer<byte[]> client) {
    this.clock = clock;
    this.client = client;
  }

  void fromClient(byte[] npdu) {
    waiting.add(new Arrival(npdu, clock.now()));
    deliver();
  }

  @Override
  public void start(LinkListener started) {
    listener = started;
    started.up();
    deliver();
  }

  @Override
  public void send(Octets mac, Npdu npdu) {
    client.accept(npdu.encode().toArray());
  }

  @Override
  public boolean hasRoom() {
    return true;
  }

  @Override
  public NetworkPortInfo portInfo() {
    return new NetworkPortInfo.IpPort(
        Octets.of(Hex.bytes("7F000001 BAC0")), Octets.of(Hex.bytes("FF000000")), Octets.EMPTY, 0);
  }

  @Override
  public Status status() {
    return new Status(Status.State.OK, "", Map.of());
  }

  @Override
  public void pause() {
    listener = null;
  }

  @Override
  public void close() {
    listener = null;
  }

  private void deliver() {
    while (listener != null && !waiting.isEmpty()) {
      Arrival next = waiting.remove();
      Duration age = Duration.ofNanos(clock.now() - next.at);
      listener.received(new ReceivedNpdu(CLIENT, false, Octets.of(next.npdu), age));
    }
  }
}
