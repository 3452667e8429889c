package io.ferrule.bacnet.server;

import io.ferrule.api.config.Status;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Npdu;
import io.ferrule.bacnet.server.link.Arrival;
import io.ferrule.bacnet.server.link.DataLink;
import io.ferrule.bacnet.server.link.PortFacts;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A BACnet/IP link at 10.0.0.1 that only records. */
final class FakeLink implements DataLink {
  /** One NPDU that the server sent. */
  record Sent(String mac, Npdu npdu, boolean reply) {}

  final List<Sent> sent = new ArrayList<>();
  boolean room = true;
  boolean paused;
  Listener listener;

  @Override
  public void start(Listener started) {
    listener = started;
    started.up();
  }

  @Override
  public void send(Octets mac, Npdu npdu) {
    sent.add(new Sent(mac.toString(), npdu, false));
  }

  @Override
  public void reply(Arrival request, Npdu npdu) {
    sent.add(new Sent(request.source().toString(), npdu, true));
  }

  @Override
  public boolean hasRoom() {
    return room;
  }

  @Override
  public PortFacts facts() {
    return new PortFacts.Ip(Rig.octets("0A000001BAC0"), Rig.octets("FFFFFF00"), Octets.EMPTY, 0);
  }

  @Override
  public Status status() {
    return new Status(Status.State.OK, "", Map.of());
  }

  @Override
  public void pause() {
    paused = true;
  }

  @Override
  public void close() {}
}
